#ifndef HOPSTEP_NAME_ROUTING_PROTOCOL_H
#define HOPSTEP_NAME_ROUTING_PROTOCOL_H

#include "hopstep-name-frames.h"
#include "hopstep-name-versions.h"

#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <deque>

namespace ns3::hopstep_name
{

class Radio;

/** Runs the protocol's handlers on a node's Wi-Fi interface. */
class RoutingProtocol : public Ipv4RoutingProtocol, private hop::Host
{
  public:
    static TypeId GetTypeId();
    RoutingProtocol();
    ~RoutingProtocol() override;

    typedef void (*TextCallback)(const std::string& text);
    typedef void (*PacketCallback)(Ptr<const Packet> packet);
    typedef void (*DropCallback)(Ptr<const Packet> payload, const std::string& reason);
    typedef void (*CountCallback)(const std::string& counter, int64_t amount);

    /** False while the protocol runs, because its state depends on the old value. */
    bool SetParameter(const std::string& name, double value);
    double GetParameter(const std::string& name) const;
    int64_t AssignStreams(int64_t stream);
    /** Sends and receives the routing packets as their layouts describe them. Call it before the run. */
    void UseLayouts();

    /** What IP offers with each packet that it receives. */
    struct IpCallbacks
    {
        UnicastForwardCallback forward;
        LocalDeliverCallback deliver;
        ErrorCallback fail;
    };

    /** Takes a packet from the air if it is for the rules. */
    bool Claim(const IpPacket& ip, Ptr<const NetDevice> device, const IpCallbacks& callbacks);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    UnicastParameter forward,
                    MulticastParameter,
                    DeliverParameter deliverLocally,
                    ErrorParameter fail) override;
    void NotifyInterfaceUp(uint32_t) override;
    void NotifyInterfaceDown(uint32_t) override;
    void NotifyAddAddress(uint32_t, Ipv4InterfaceAddress) override;
    void NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit = Time::S) const override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    hop::Node address() override;
    hop::Time now() override;
    hop::Real random() override;
    void setAlarm(const hop::Alarm& alarm) override;
    void raise(const hop::RaisedEvent& event) override;
    void send(hop::Ref<hop::Packet_> packet, hop::Node neighbour, int size, hop::Time delay) override;
    void deliver(const hop::Datagram& data) override;
    void drop(const hop::Datagram& data, hop::Text reason) override;
    hop::List<hop::Ref<hop::Datagram>> reclaim(hop::Node neighbour) override;
    hop::Point_ position() override;
    hop::Velocity_ velocity() override;
    hop::Real energy() override;
    hop::Int queueLength() override;
    bool mediumIdle() override;
    hop::Point_ positionOf(hop::Node node) override;
    void fired(hop::Text rule) override;
    void buffered(const hop::Datagram& data) override;
    void released(const hop::Datagram& data) override;
    void count(hop::Text counter, hop::Int amount) override;
    void log(const std::string& line) override;

    /** Starts or stops the handlers, to match the state of the interface. */
    void Review();
    void ScheduleReview();
    void FindRadio();
    void Start();
    /** Runs one event and those that it raises. */
    void Run(const std::function<void()>& event);
    /** Runs an event that hands the rules a packet. Data that they leave lying is dropped. */
    void Offer(const hop::Packet_& packet, hop::Text unclaimed, const std::function<bool()>& event);
    void Take(const hop::Packet_& packet);
    void Settle(const hop::Packet_& packet);
    void DropInHand(hop::Text reason);
    void Wake(uint32_t boot, hop::Alarm alarm);
    void Transmit(uint32_t boot, IpPacket ip, hop::Node neighbour, bool isData);
    void ReportFailure(uint32_t boot, IpPacket ip);
    void Receive(Ipv4Address from);
    void Overhear(const IpPacket& ip, Ipv4Address from, Ipv4Address to);
    void Lose(const IpPacket& ip, hop::Text reason);
    void ReportDrop(const hop::Datagram& data, hop::Text reason);

    Ptr<Ipv4> m_ipv4;
    std::unique_ptr<Radio> m_radio;
    Framing m_framing;
    const Subnet& m_subnet = m_framing.subnet;
    bool m_usesLayouts = false;
    hop::Settings m_settings;
    /** Null while the interface is down. */
    std::unique_ptr<hop::Handlers> m_handlers;
    /** Tells the events of this run of the handlers from those of an earlier one. */
    uint32_t m_boot = 0;
    std::deque<hop::RaisedEvent> m_raised;
    Time m_burstTime;
    uint32_t m_burst = 0;
    /** The data that the rules have yet to send, buffer, deliver or drop in this event. */
    std::vector<hop::Ref<hop::Datagram>> m_inHand;
    /** A packet that waits for the radio to name its sender. */
    std::optional<IpPacket> m_arrived;
    IpCallbacks m_ip;
    Ptr<UniformRandomVariable> m_random;

    TracedCallback<const std::string&> m_firedTrace;
    TracedCallback<const std::string&> m_logTrace;
    TracedCallback<Ptr<const Packet>> m_controlTrace;
    TracedCallback<Ptr<const Packet>, const std::string&> m_dropTrace;
    TracedCallback<const std::string&, int64_t> m_countTrace;
};

} // namespace ns3::hopstep_name

#endif
