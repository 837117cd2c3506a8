#ifndef HOPSTEP_NAME_LIST_FRONT_H
#define HOPSTEP_NAME_LIST_FRONT_H

#include "hopstep-name-routing-protocol.h"

#include "ns3/ipv4-list-routing.h"

namespace ns3::hopstep_name
{

/**
 * An Ipv4ListRouting delivers what is addressed to the node without asking its protocols, so the rules
 * would see neither their own packets nor their data. This takes the list's place, shows each packet to
 * the protocol first, and leaves all else to the list.
 */
class ListFront : public Ipv4ListRouting
{
  public:
    ListFront(Ptr<Ipv4ListRouting> list, RoutingProtocol& protocol);

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override;
    uint32_t GetNRoutingProtocols() const override;
    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override;

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    UnicastParameter forward,
                    MulticastParameter multicast,
                    DeliverParameter deliver,
                    ErrorParameter fail) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit = Time::S) const override;

  protected:
    void DoInitialize() override;

  private:
    Ptr<Ipv4ListRouting> m_list;
    /** The list owns it. */
    RoutingProtocol& m_protocol;
};

} // namespace ns3::hopstep_name

#endif
