// The side of RoutingProtocol that the rules call.

#include "hopstep-name-fates.h"
#include "hopstep-name-radio.h"
#include "hopstep-name-routing-protocol.h"

#include "ns3/ipv4-route.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::hopstep_name
{

/** What a node without a battery reads, in joules. */
static constexpr double MAINS_ENERGY = 1e6;
/** Beyond this, nanoseconds would overflow ns-3's clock. */
static constexpr hop::Time NEVER = 0x1p62;

static Ptr<MobilityModel> MobilityOf(Ptr<Ipv4> ipv4)
{
    const auto mobility = ipv4->GetObject<MobilityModel>();
    if (!mobility)
        throw hop::Fault("the node has no mobility model");
    return mobility;
}

hop::Node RoutingProtocol::address()
{
    return m_subnet.NodeOf(m_subnet.own.GetLocal());
}

hop::Time RoutingProtocol::now()
{
    return static_cast<hop::Time>(Simulator::Now().GetNanoSeconds());
}

hop::Real RoutingProtocol::random()
{
    return m_random->GetValue(0, 1);
}

void RoutingProtocol::setAlarm(const hop::Alarm& alarm)
{
    if (alarm.due < NEVER)
        Simulator::Schedule(NanoSeconds(static_cast<uint64_t>(alarm.due - now())),
                            &RoutingProtocol::Wake,
                            this,
                            m_boot,
                            alarm);
}

void RoutingProtocol::raise(const hop::RaisedEvent& event)
{
    m_raised.push_back(event);
}

void RoutingProtocol::send(hop::Ref<hop::Packet_> packet, hop::Node neighbour, int size, hop::Time delay)
{
    Settle(*packet);
    const bool isData = packet->type() == hop::DATA_TYPE;
    if (isData)
        Fates::Get().Moved(static_cast<hop::Datagram&>(*packet));
    const IpPacket ip = m_framing.Pack({packet, address(), neighbour}, size);
    const uint32_t length = ip.header.GetSerializedSize() + ip.body->GetSize();
    if (length > m_radio->GetDevice()->GetMtu())
    {
        if (!isData)
            throw hop::Fault("an IP packet of " + std::to_string(length) + "B does not fit the device's MTU");
        Lose(ip, "too large");
    }
    else if (delay == 0)
        Transmit(m_boot, ip, neighbour, isData);
    else if (delay < NEVER)
        Simulator::Schedule(NanoSeconds(static_cast<uint64_t>(delay)),
                            &RoutingProtocol::Transmit,
                            this,
                            m_boot,
                            ip,
                            neighbour,
                            isData);
}

void RoutingProtocol::Transmit(uint32_t boot, IpPacket ip, hop::Node neighbour, bool isData)
{
    if (boot != m_boot)
        return Lose(ip, "node down");
    if (!isData)
        m_controlTrace(ip.body);
    const Ptr<Ipv4Route> route = m_radio->RouteVia(m_subnet.AddressOf(neighbour), ip.header);
    if (!route)
        Simulator::ScheduleNow(&RoutingProtocol::ReportFailure, this, m_boot, ip);
    else if (isData && ip.header.GetSource() != m_subnet.own.GetLocal() && ip.header.GetTtl() < 255)
    {
        // This way FlowMonitor sees the forwarding. IP takes one off the TTL, as the rules already have.
        ip.header.SetTtl(ip.header.GetTtl() + 1);
        m_ip.forward(route, ip.body, ip.header);
    }
    else
        m_ipv4->SendWithHeader(ip.body->Copy(), ip.header, route);
}

void RoutingProtocol::deliver(const hop::Datagram& data)
{
    Settle(data);
    Fates::Get().Delivered(data);
    const IpPacket payload = PayloadOf(data);
    m_ip.deliver(payload.body, payload.header, m_radio->GetInterface());
}

void RoutingProtocol::drop(const hop::Datagram& data, hop::Text reason)
{
    Settle(data);
    ReportDrop(data, reason);
}

hop::List<hop::Ref<hop::Datagram>> RoutingProtocol::reclaim(hop::Node neighbour)
{
    hop::List<hop::Ref<hop::Datagram>> taken;
    for (const IpPacket& ip : m_radio->Reclaim(m_subnet.AddressOf(neighbour)))
    {
        const auto frame = m_framing.Unpack(ip);
        if (!frame || frame->packet->type() != hop::DATA_TYPE)
            continue;
        Take(*frame->packet);
        taken.push_back(std::static_pointer_cast<hop::Datagram>(frame->packet));
    }
    return taken;
}

hop::Point_ RoutingProtocol::position()
{
    const Vector place = MobilityOf(m_ipv4)->GetPosition();
    return {place.x, place.y, place.z};
}

hop::Point_ RoutingProtocol::positionOf(hop::Node node)
{
    const Ipv4Address wanted = m_subnet.AddressOf(node);
    for (auto each = NodeList::Begin(); each != NodeList::End(); ++each)
    {
        const auto ipv4 = (*each)->GetObject<Ipv4>();
        if (!ipv4 || ipv4->GetInterfaceForAddress(wanted) < 0)
            continue;
        const Vector place = MobilityOf(ipv4)->GetPosition();
        return {place.x, place.y, place.z};
    }
    throw hop::Fault("no node has the address whose position is asked for");
}

hop::Velocity_ RoutingProtocol::velocity()
{
    const Vector pace = MobilityOf(m_ipv4)->GetVelocity();
    return {pace.x, pace.y, pace.z};
}

hop::Real RoutingProtocol::energy()
{
    const auto sources = m_ipv4->GetObject<EnergySources>();
    if (!sources)
        return MAINS_ENERGY;
    double joules = 0;
    for (uint32_t index = 0; index < sources->GetN(); index++)
        joules += sources->Get(index)->GetRemainingEnergy();
    return joules;
}

hop::Int RoutingProtocol::queueLength()
{
    return m_radio->GetQueueLength();
}

bool RoutingProtocol::mediumIdle()
{
    return m_radio->IsIdle();
}

void RoutingProtocol::fired(hop::Text rule)
{
    if (!m_firedTrace.IsEmpty())
        m_firedTrace(std::string(rule));
}

void RoutingProtocol::buffered(const hop::Datagram& data)
{
    Fates::Get().Moved(data, 1);
    Settle(data);
}

void RoutingProtocol::released(const hop::Datagram& data)
{
    Fates::Get().Moved(data, -1);
    Take(data);
}

void RoutingProtocol::count(hop::Text counter, hop::Int amount)
{
    m_countTrace(std::string(counter), static_cast<int64_t>(hop::op::whole(amount)));
}

void RoutingProtocol::log(const std::string& line)
{
    m_logTrace(line);
}

void RoutingProtocol::Take(const hop::Packet_& packet)
{
    if (packet.type() == hop::DATA_TYPE)
        m_inHand.push_back(std::static_pointer_cast<hop::Datagram>(packet.clone()));
}

void RoutingProtocol::Settle(const hop::Packet_& packet)
{
    if (packet.type() != hop::DATA_TYPE)
        return;
    const auto found = std::find_if(m_inHand.begin(), m_inHand.end(), [&](const auto& held) {
        return held->payload == static_cast<const hop::Datagram&>(packet).payload;
    });
    if (found != m_inHand.end())
        m_inHand.erase(found);
}

void RoutingProtocol::DropInHand(hop::Text reason)
{
    for (const auto& data : std::exchange(m_inHand, {}))
        ReportDrop(*data, reason);
}

} // namespace ns3::hopstep_name
