#include "hopstep-name-helper.h"

#include "ns3/hopstep-name-routing-protocol.h"
#include "ns3/node.h"

namespace ns3
{

HopstepNameHelper::HopstepNameHelper()
{
    m_protocols.SetTypeId(hopstep_name::RoutingProtocol::GetTypeId());
}

HopstepNameHelper* HopstepNameHelper::Copy() const
{
    return new HopstepNameHelper(*this);
}

Ptr<Ipv4RoutingProtocol> HopstepNameHelper::Create(Ptr<Node> node) const
{
    const auto protocol = m_protocols.Create<hopstep_name::RoutingProtocol>();
    if (m_usesLayouts)
        protocol->UseLayouts();
    node->AggregateObject(protocol);
    return protocol;
}

void HopstepNameHelper::Set(const std::string& parameter, const AttributeValue& value)
{
    m_protocols.Set(parameter, value);
}

void HopstepNameHelper::UseLayouts()
{
    m_usesLayouts = true;
}

int64_t HopstepNameHelper::AssignStreams(NodeContainer nodes, int64_t first)
{
    int64_t used = 0;
    for (uint32_t index = 0; index < nodes.GetN(); index++)
        if (const auto protocol = nodes.Get(index)->GetObject<hopstep_name::RoutingProtocol>())
            used += protocol->AssignStreams(first + used);
    return used;
}

} // namespace ns3
