#include "hopstep-name-list-front.h"

#include "ns3/ipv4-route.h"
#include "ns3/output-stream-wrapper.h"

namespace ns3::hopstep_name
{

ListFront::ListFront(Ptr<Ipv4ListRouting> list, RoutingProtocol& protocol)
    : m_list(list),
      m_protocol(protocol)
{
}

void ListFront::DoInitialize()
{
    m_list->Initialize();
    Ipv4ListRouting::DoInitialize();
}

void ListFront::AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority)
{
    m_list->AddRoutingProtocol(protocol, priority);
}

uint32_t ListFront::GetNRoutingProtocols() const
{
    return m_list->GetNRoutingProtocols();
}

Ptr<Ipv4RoutingProtocol> ListFront::GetRoutingProtocol(uint32_t index, int16_t& priority) const
{
    return m_list->GetRoutingProtocol(index, priority);
}

Ptr<Ipv4Route> ListFront::RouteOutput(Ptr<Packet> packet,
                                      const Ipv4Header& header,
                                      Ptr<NetDevice> device,
                                      Socket::SocketErrno& error)
{
    return m_list->RouteOutput(packet, header, device, error);
}

bool ListFront::RouteInput(Ptr<const Packet> packet,
                           const Ipv4Header& header,
                           Ptr<const NetDevice> device,
                           UnicastParameter forward,
                           MulticastParameter multicast,
                           DeliverParameter deliver,
                           ErrorParameter fail)
{
    return m_protocol.Claim({header, packet}, device, {forward, deliver, fail}) ||
           m_list->RouteInput(packet, header, device, forward, multicast, deliver, fail);
}

void ListFront::NotifyInterfaceUp(uint32_t interface)
{
    m_list->NotifyInterfaceUp(interface);
}

void ListFront::NotifyInterfaceDown(uint32_t interface)
{
    m_list->NotifyInterfaceDown(interface);
}

void ListFront::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_list->NotifyAddAddress(interface, address);
}

void ListFront::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address)
{
    m_list->NotifyRemoveAddress(interface, address);
}

void ListFront::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    m_list->PrintRoutingTable(stream, unit);
}

} // namespace ns3::hopstep_name
