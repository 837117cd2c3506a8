#ifndef HOPSTEP_NAME_HELPER_H
#define HOPSTEP_NAME_HELPER_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/** Give one to InternetStackHelper::SetRoutingHelper. */
class HopstepNameHelper : public Ipv4RoutingHelper
{
  public:
    HopstepNameHelper();

    HopstepNameHelper* Copy() const override;
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

    /** Sets one of the protocol's parameters, by its name in the .hop file. */
    void Set(const std::string& parameter, const AttributeValue& value);
    /** Sends the routing packets over UDP as their layouts describe them, so that other programs understand them. */
    void UseLayouts();
    /** Fixes the random streams of the nodes that run this protocol, and returns how many it used. */
    int64_t AssignStreams(NodeContainer nodes, int64_t first);

  private:
    ObjectFactory m_protocols;
    bool m_usesLayouts = false;
};

} // namespace ns3

#endif
