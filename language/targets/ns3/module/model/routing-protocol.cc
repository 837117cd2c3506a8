// The side that ns-3 calls. What the rules call is in hopstep-name-routing-host.cc.

#include "hopstep-name-routing-protocol.h"

#include "hopstep-name-attributes.h"
#include "hopstep-name-fates.h"
#include "hopstep-name-list-front.h"
#include "hopstep-name-radio.h"
#include "hopstep-name-setup.h"

#include "ns3/ipv4-route.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/simulator.h"

#include <utility>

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

void RoutingProtocol::UseLayouts()
{
    NS_ABORT_MSG_IF(!hop::wireFormat(), "hopstep-name: UseLayouts needs a protocol that declares a 'wire'");
    NS_ABORT_MSG_IF(m_handlers, "hopstep-name: call UseLayouts before the run");
    m_usesLayouts = true;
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
    m_framing.wire.reset();
    m_handlers.reset();
    m_radio.reset();
    m_ip = {};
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
    listener.received = [this](Ipv4Address from) { Receive(from); };
    if (hop::OVERHEARS)
        listener.overheard = [this](const IpPacket& ip, Ipv4Address from, Ipv4Address to) { Overhear(ip, from, to); };
    const auto interface = FindInterface(m_ipv4);
    if (!interface || m_radio)
        return;
    m_radio = std::make_unique<Radio>(m_ipv4->GetObject<Ipv4L3Protocol>(), *interface, listener);
    if (const auto list = DynamicCast<Ipv4ListRouting>(m_ipv4->GetRoutingProtocol()))
        m_ipv4->SetRoutingProtocol(CreateObject<ListFront>(list, *this));
}

void RoutingProtocol::Review()
{
    NS_ABORT_MSG_IF(!m_ipv4, "hopstep-name: the protocol was made, but not given to the node's IPv4");
    FindRadio();
    if (!m_radio)
        return;
    const uint32_t interface = m_radio->GetInterface();
    const bool up = m_ipv4->IsUp(interface) && m_ipv4->GetNAddresses(interface) > 0;
    if (up)
        CheckSetup(m_ipv4, interface, this);
    if (up && m_handlers && m_ipv4->GetAddress(interface, 0) == m_subnet.own)
        return;
    m_boot++;
    // The wire stays, to tell the frames that the MAC still holds from data. It reads none until the next start.
    m_handlers.reset();
    if (!up)
        return;
    m_framing.subnet.own = m_ipv4->GetAddress(interface, 0);
    Run([this] { Start(); });
}

void RoutingProtocol::Start()
{
    m_handlers = hop::createHandlers(*this, m_settings);
    if (m_usesLayouts)
    {
        m_framing.wire = std::make_unique<hop::Wire>(*hop::wireFormat(), *m_handlers, m_subnet.Hosts());
        if (m_framing.wire->port() < 1 || m_framing.wire->port() > 0xffff)
            throw hop::Fault("a UDP port is from 1 to 65535");
    }
    m_handlers->start();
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

bool RoutingProtocol::Claim(const IpPacket& ip, Ptr<const NetDevice> device, const IpCallbacks& callbacks)
{
    if (m_ip.deliver.IsNull())
        m_ip = callbacks;
    if (!m_handlers || device != m_radio->GetDevice() || !m_framing.Concerns(ip))
        return false;
    m_arrived = ip;
    return true;
}

void RoutingProtocol::Receive(Ipv4Address from)
{
    const auto ip = std::exchange(m_arrived, std::nullopt);
    if (!ip || !m_subnet.Has(from))
        return;
    std::vector<Frame> frames;
    Run([&] { frames = m_framing.Read(*ip, m_subnet.NodeOf(from), address(), *m_handlers); });
    for (const Frame& frame : frames)
        Offer(*frame.packet, "no rule", [&] {
            return m_handlers->receive(*frame.packet, frame.from, m_radio->GetSignal());
        });
}

bool RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                                 const Ipv4Header& header,
                                 Ptr<const NetDevice> device,
                                 UnicastParameter forward,
                                 MulticastParameter,
                                 DeliverParameter deliverLocally,
                                 ErrorParameter fail)
{
    if (Claim({header, packet}, device, {forward, deliverLocally, fail}))
        return true;
    const uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    if (m_ipv4->IsDestinationAddress(header.GetDestination(), interface))
    {
        if (deliverLocally.IsNull())
            return false;
        deliverLocally(packet, header, interface);
        return true;
    }
    if (!m_handlers || !m_subnet.Has(header.GetDestination()) || device == m_radio->GetDevice())
        return false;
    if (!m_subnet.Has(header.GetSource()))
        Refuse(m_ipv4, "has data from outside its Wi-Fi subnet for a node inside, and the protocol has no gateways");
    const auto data = m_framing.ToDatagram({header, packet});
    data->id_ = Fates::Get().NextId(data->source_);
    Offer(*data, "no rule", [&] { return m_handlers->originate(*data); });
    return true;
}

void RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    std::ostream& out = *stream->GetStream();
    out << "Node " << m_subnet.own.GetLocal() << " at " << Simulator::Now().As(unit) << "\n";
    if (m_handlers)
        out << "Nodes are numbered from 0, which is " << m_subnet.AddressOf(0) << "\n";
    out << (m_handlers ? m_handlers->tablesText() : "down\n");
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
    if (const auto frame = m_framing.Unpack(ip))
        Offer(*frame->packet, "link failure", [&] { return m_handlers->failure(*frame->packet, frame->to); });
}

void RoutingProtocol::Overhear(const IpPacket& ip, Ipv4Address from, Ipv4Address to)
{
    if (!m_handlers || !m_framing.Concerns(ip) || !m_subnet.Has(from) || !m_subnet.Has(to))
        return;
    std::vector<Frame> frames;
    Run([&] { frames = m_framing.Read(ip, m_subnet.NodeOf(from), m_subnet.NodeOf(to), *m_handlers); });
    for (const Frame& frame : frames)
        Run([&] { m_handlers->overhear(*frame.packet, frame.from, m_radio->GetSignal(), frame.to); });
}

void RoutingProtocol::Lose(const IpPacket& ip, hop::Text reason)
{
    if (const auto data = m_framing.DataIn(ip))
        ReportDrop(*data, reason);
}

void RoutingProtocol::ReportDrop(const hop::Datagram& data, hop::Text reason)
{
    const IpPacket payload = PayloadOf(data);
    m_dropTrace(payload.body, std::string(reason));
    Fates::Get().Dropped(data, [fail = m_ip.fail, payload] {
        fail(payload.body, payload.header, Socket::ERROR_NOROUTETOHOST);
    });
}

} // namespace ns3::hopstep_name
