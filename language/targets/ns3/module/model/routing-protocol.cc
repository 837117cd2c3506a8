// The side that ns-3 calls. What the rules call is in hopstep-name-routing-host.cc.

#include "hopstep-name-routing-protocol.h"

#include "hopstep-name-attributes.h"
#include "hopstep-name-radio.h"

#include "ns3/ipv4-route.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/simulator.h"

namespace ns3::hopstep_name
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

static constexpr uint32_t LOOPBACK_INTERFACE = 0;
static constexpr uint32_t MOST_EVENTS_AT_ONCE = 200000;

TypeId RoutingProtocol::GetTypeId()
{
    static TypeId id = WithParameters(
        TypeId("ns3::hopstep_name::RoutingProtocol")
            .SetParent<Ipv4RoutingProtocol>()
            .SetGroupName("HopstepName")
            .AddConstructor<RoutingProtocol>()
            .AddTraceSource("RuleFired",
                            "The name of each rule that fires.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_firedTrace),
                            "ns3::hopstep_name::RoutingProtocol::TextCallback")
            .AddTraceSource("Log",
                            "The line of each log statement.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_logTrace),
                            "ns3::hopstep_name::RoutingProtocol::TextCallback")
            .AddTraceSource("ControlTx",
                            "Each of the protocol's own packets that is sent, without its IP header.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_controlTrace),
                            "ns3::hopstep_name::RoutingProtocol::PacketCallback")
            .AddTraceSource("Drop",
                            "Each data packet that is dropped, and why.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_dropTrace),
                            "ns3::hopstep_name::RoutingProtocol::DropCallback")
            .AddTraceSource("Count",
                            "Each increase of one of the protocol's counters.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_countTrace),
                            "ns3::hopstep_name::RoutingProtocol::CountCallback"));
    return id;
}

RoutingProtocol::RoutingProtocol()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

RoutingProtocol::~RoutingProtocol() = default;

bool RoutingProtocol::SetParameter(const std::string& name, double value)
{
    if (m_handlers)
        return false;
    m_settings[name] = value;
    return true;
}

double RoutingProtocol::GetParameter(const std::string& name) const
{
    for (const hop::Parameter& parameter : hop::parametersUnder(m_settings))
        if (parameter.name == name)
            return parameter.value;
    NS_FATAL_ERROR("hopstep-name: there is no parameter " << name);
}

int64_t RoutingProtocol::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ipv4 = ipv4;
}

void RoutingProtocol::DoInitialize()
{
    Review();
    Ipv4RoutingProtocol::DoInitialize();
}

void RoutingProtocol::DoDispose()
{
    m_boot++;
    m_handlers.reset();
    m_radio.reset();
    m_deliverLocally.Nullify();
    m_ipv4 = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void RoutingProtocol::NotifyInterfaceUp(uint32_t)
{
    ScheduleReview();
}

void RoutingProtocol::NotifyInterfaceDown(uint32_t)
{
    ScheduleReview();
}

void RoutingProtocol::NotifyAddAddress(uint32_t, Ipv4InterfaceAddress)
{
    ScheduleReview();
}

void RoutingProtocol::NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress)
{
    ScheduleReview();
}

// Not at once, because a trace sink may have changed the interface in the middle of a rule.
void RoutingProtocol::ScheduleReview()
{
    if (IsInitialized())
        Simulator::ScheduleWithContext(m_ipv4->GetObject<Node>()->GetId(), Time(0), &RoutingProtocol::Review, this);
}

void RoutingProtocol::FindRadio()
{
    Radio::Listener listener;
    listener.failed = [this](const IpPacket& ip) {
        Simulator::ScheduleNow(&RoutingProtocol::ReportFailure, this, m_boot, ip);
    };
    listener.lost = [this](const IpPacket& ip, hop::Text reason) { Lose(ip, reason); };
    if (hop::OVERHEARS)
        listener.overheard = [this](const IpPacket& ip) { Overhear(ip); };
    for (uint32_t interface = 0; !m_radio && interface < m_ipv4->GetNInterfaces(); interface++)
        if (DynamicCast<WifiNetDevice>(m_ipv4->GetNetDevice(interface)))
            m_radio = std::make_unique<Radio>(m_ipv4->GetObject<Ipv4L3Protocol>(), interface, listener);
    NS_ABORT_MSG_IF(!m_radio && m_ipv4->GetNInterfaces() > 1,
                    "hopstep-name: node " << m_ipv4->GetObject<Node>()->GetId() << " has no Wi-Fi interface");
}

void RoutingProtocol::Review()
{
    if (!m_radio)
        FindRadio();
    if (!m_radio)
        return;
    const uint32_t interface = m_radio->GetInterface();
    const bool up = m_ipv4->IsUp(interface) && m_ipv4->GetNAddresses(interface) > 0;
    if (up && m_handlers && m_ipv4->GetAddress(interface, 0) == m_subnet.own)
        return;
    m_boot++;
    m_handlers.reset();
    if (!up)
        return;
    m_subnet.own = m_ipv4->GetAddress(interface, 0);
    Run([this] {
        m_handlers = hop::createHandlers(*this, m_settings);
        m_handlers->start();
    });
}

Ptr<Ipv4Route> RoutingProtocol::RouteOutput(Ptr<Packet>,
                                            const Ipv4Header& header,
                                            Ptr<NetDevice> device,
                                            Socket::SocketErrno& error)
{
    const Ipv4Address destination = header.GetDestination();
    const bool oneHop = destination.IsBroadcast() || destination.IsMulticast() ||
                        destination == m_subnet.own.GetBroadcast();
    error = Socket::ERROR_NOROUTETOHOST;
    if (!m_handlers || (device && device != m_radio->GetDevice()) ||
        !(oneHop || destination.IsLocalhost() || m_subnet.Has(destination)))
        return nullptr;
    error = Socket::ERROR_NOTERROR;
    // Data goes round by the loopback device, to reach RouteInput with its transport and IP headers on.
    const auto route = Create<Ipv4Route>();
    route->SetSource(m_subnet.own.GetLocal());
    route->SetDestination(destination);
    route->SetGateway(oneHop ? Ipv4Address::GetAny() : Ipv4Address::GetLoopback());
    route->SetOutputDevice(oneHop ? m_radio->GetDevice() : m_ipv4->GetNetDevice(LOOPBACK_INTERFACE));
    return route;
}

bool RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                                 const Ipv4Header& header,
                                 Ptr<const NetDevice> device,
                                 UnicastForwardCallback,
                                 MulticastForwardCallback,
                                 LocalDeliverCallback deliverLocally,
                                 ErrorCallback)
{
    if (!deliverLocally.IsNull())
        m_deliverLocally = deliverLocally;
    const uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    if (m_handlers && IsFrame(packet))
    {
        const auto frame = Unpack({header, packet}, m_subnet);
        if (frame)
            Offer(*frame->packet, "no rule", [&] {
                return m_handlers->receive(*frame->packet, frame->from, m_radio->GetSignal());
            });
        return frame.has_value();
    }
    if (m_ipv4->IsDestinationAddress(header.GetDestination(), interface))
    {
        if (deliverLocally.IsNull())
            return false;
        deliverLocally(packet, header, interface);
        return true;
    }
    if (!m_handlers || interface != LOOPBACK_INTERFACE || !m_subnet.Has(header.GetDestination()))
        return false;
    const auto data = ToDatagram({header, packet->Copy()}, m_subnet);
    data->id_ = m_nextId++;
    Offer(*data, "no rule", [&] { return m_handlers->originate(*data); });
    return true;
}

void RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    *stream->GetStream() << "Node " << m_subnet.own.GetLocal() << " at " << Simulator::Now().As(unit) << "\n"
                         << (m_handlers ? m_handlers->tablesText() : "down\n");
}

void RoutingProtocol::Run(const std::function<void()>& event)
{
    if (Simulator::Now() != m_burstTime)
        m_burst = 0;
    m_burstTime = Simulator::Now();
    try
    {
        event();
        for (m_burst++; !m_raised.empty() && m_burst <= MOST_EVENTS_AT_ONCE; m_burst++)
        {
            DropInHand("vanished");
            const hop::RaisedEvent raised = std::move(m_raised.front());
            m_raised.pop_front();
            raised.offer();
        }
        DropInHand("vanished");
        if (m_burst > MOST_EVENTS_AT_ONCE)
            throw hop::Fault("a storm of events at one instant; does a timer or a raised event set itself off again?");
    }
    catch (const hop::Fault& fault)
    {
        NS_FATAL_ERROR("hopstep-name: " << fault.what() << " (" << (m_handlers ? m_handlers->trying : "at start")
                                        << ", node " << address() << ", " << hop::show::time(now()) << ")");
    }
}

void RoutingProtocol::Offer(const hop::Packet_& packet, hop::Text unclaimed, const std::function<bool()>& event)
{
    Run([&] {
        Take(packet);
        if (!event())
            DropInHand(unclaimed);
    });
}

void RoutingProtocol::Wake(uint32_t boot, hop::Alarm alarm)
{
    if (boot == m_boot)
        Run([&] { m_handlers->wake(alarm); });
}

void RoutingProtocol::ReportFailure(uint32_t boot, IpPacket ip)
{
    if (boot != m_boot || !m_handlers)
        return Lose(ip, "node down");
    if (const auto frame = Unpack(ip, m_subnet))
        Offer(*frame->packet, "link failure", [&] { return m_handlers->failure(*frame->packet, frame->to); });
}

void RoutingProtocol::Overhear(const IpPacket& ip)
{
    if (const auto frame = m_handlers ? Unpack(ip, m_subnet) : std::nullopt)
        Run([&] { m_handlers->overhear(*frame->packet, frame->from, m_radio->GetSignal(), frame->to); });
}

void RoutingProtocol::Lose(const IpPacket& ip, hop::Text reason)
{
    const auto frame = Unpack(ip, m_subnet);
    if (frame && frame->packet->type() == hop::DATA_TYPE)
        m_dropTrace(PayloadOf(static_cast<hop::Datagram&>(*frame->packet)).body, std::string(reason));
}

} // namespace ns3::hopstep_name
