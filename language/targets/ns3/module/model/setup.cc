#include "hopstep-name-setup.h"

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/node.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopstep_name
{

void Refuse(Ptr<Ipv4> ipv4, const std::string& problem)
{
    NS_FATAL_ERROR("hopstep-name: node " << ipv4->GetObject<Node>()->GetId() << " " << problem);
}

std::optional<uint32_t> FindInterface(Ptr<Ipv4> ipv4)
{
    std::optional<uint32_t> found;
    for (uint32_t interface = 0; interface < ipv4->GetNInterfaces(); interface++)
    {
        if (!DynamicCast<WifiNetDevice>(ipv4->GetNetDevice(interface)))
            continue;
        if (found)
            Refuse(ipv4, "has several Wi-Fi interfaces, and the protocol can use only one");
        found = interface;
    }
    if (!found && ipv4->GetNInterfaces() > 1)
        Refuse(ipv4, "has no Wi-Fi interface");
    return found;
}

static void CheckRouting(Ptr<Ipv4> ipv4, Ptr<Ipv4RoutingProtocol> protocol)
{
    if (ipv4->GetRoutingProtocol() == protocol)
    {
        if (ipv4->GetNInterfaces() > 2)
            Refuse(ipv4,
                   "has an interface besides its Wi-Fi, which the protocol does not serve. Put the protocol in an "
                   "Ipv4ListRouting, above a static routing for that interface");
        return;
    }
    const auto list = DynamicCast<Ipv4ListRouting>(ipv4->GetRoutingProtocol());
    for (uint32_t index = 0; list && index < list->GetNRoutingProtocols(); index++)
    {
        int16_t priority;
        const auto member = list->GetRoutingProtocol(index, priority);
        if (member == protocol)
            return;
        if (DynamicCast<Ipv4StaticRouting>(member))
            Refuse(ipv4,
                   "asks its static routing first, which takes the whole subnet for one hop. Give the protocol the "
                   "higher priority");
    }
    Refuse(ipv4, "must have the protocol as its routing protocol, or directly in its Ipv4ListRouting");
}

void CheckSetup(Ptr<Ipv4> ipv4, uint32_t interface, Ptr<Ipv4RoutingProtocol> protocol)
{
    const auto device = DynamicCast<WifiNetDevice>(ipv4->GetNetDevice(interface));
    if (!DynamicCast<AdhocWifiMac>(device->GetMac()))
        Refuse(ipv4, "needs the MAC ns3::AdhocWifiMac");
    if (ipv4->GetNAddresses(interface) > 1)
        Refuse(ipv4, "has several addresses on its Wi-Fi interface, and the protocol can use only one");
    const Ipv4InterfaceAddress address = ipv4->GetAddress(interface, 0);
    const uint32_t hosts = address.GetMask().GetInverse();
    if (hosts < 3 || (address.GetLocal().Get() & hosts) == 0)
        Refuse(ipv4, "needs a host's address in a subnet that has room for all nodes, such as 10.0.0.1/16");
    CheckRouting(ipv4, protocol);
}

} // namespace ns3::hopstep_name
