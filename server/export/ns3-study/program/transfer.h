// A flow over ns-3's own TCP, counted as Hopstep counts one.

#ifndef HOPSTEP_TRANSFER_H
#define HOPSTEP_TRANSFER_H

#include "host.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"

namespace study
{

/** No trace source tells of a timeout that follows another. */
struct WatchedNewReno : TcpNewReno
{
    Work timedOut;

    void CongestionStateSet(Ptr<TcpSocketState>, const TcpSocketState::TcpCongState_t state) override
    {
        if (state == TcpSocketState::CA_LOSS)
            timedOut();
    }
};

class Transfer
{
  public:
    Transfer(const Scenario& scenario, Ledger& ledger, int flow, Host& source, Host& destination)
        : m_scenario(scenario),
          m_tcp(scenario.flows[flow].tcp),
          m_ledger(ledger),
          m_tally(ledger.flows[flow]),
          m_source(source),
          m_destination(destination),
          m_port(FIRST_PORT + flow)
    {
        const Ptr<Socket> listener = CreateSocket(destination);
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_port));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&Transfer::OnAccept, this));
        Listen(source.Ip(), "SendOutgoing", MakeCallback(&Transfer::OnSegment, this));
        Listen(destination.Ip(), "SendOutgoing", MakeCallback(&Transfer::OnAck, this));
    }

    void Obey(Command::Kind kind, int64_t segments)
    {
        if (kind == Command::Start)
            m_wanted = ENDLESS;
        else
            m_wanted = std::min(ENDLESS, kind == Command::Add ? m_wanted + segments : std::max(m_written, segments));
        if (m_wanted > 0 && !std::exchange(m_hasBegun, true))
            Connect();
        Write();
        Review();
    }

    void Add(uint32_t bytes)
    {
        Obey(Command::Add, (bytes + m_tcp.segment - 1) / m_tcp.segment);
    }

    /** Brings the time that the transfer has been open, and its window over that time, up to now. */
    void Review()
    {
        const int64_t now = std::min(Now(), m_scenario.duration);
        const int64_t lately = std::max<int64_t>(0, now - std::max(m_reviewedAt, m_scenario.warmup));
        m_reviewedAt = now;
        if (m_isOpen)
        {
            m_tally.openTime += lately;
            m_tally.windowSum += m_window * lately;
        }
        const bool isOpen = m_acknowledged < m_wanted * m_tcp.segment || (m_isOpen && now < m_tcp.lastWrite);
        if (isOpen && !m_isOpen)
            m_openedAt = now;
        if (!isOpen && m_isOpen && m_ledger.IsWarm())
        {
            m_tally.transfers++;
            m_tally.transferTimeSum += now - m_openedAt;
        }
        m_isOpen = isOpen;
    }

  private:
    static constexpr uint16_t FIRST_PORT = 10000;
    static constexpr int64_t ENDLESS = int64_t(1) << 40;
    static constexpr int64_t NOT_TIMED = -1;

    Ptr<TcpSocketBase> CreateSocket(const Host& host) const
    {
        const auto socket = DynamicCast<TcpSocketBase>(Socket::CreateSocket(host.node, TcpSocketFactory::GetTypeId()));
        const auto set = [&](const char* name, uint32_t value) { socket->SetAttribute(name, UintegerValue(value)); };
        // `Write` keeps to the window, since ns-3's sender can crash when it has filled the receiver's exactly.
        const uint32_t room = (m_tcp.window + 2) * m_tcp.segment;
        set("SegmentSize", m_tcp.segment);
        set("RcvBufSize", room);
        set("SndBufSize", room);
        set("InitialCwnd", m_tcp.initialWindow);
        set("InitialSlowStartThreshold", m_tcp.threshold * m_tcp.segment);
        set("ReTxThreshold", m_tcp.duplicateAcks);
        set("DelAckCount", m_tcp.delayedAck ? 2 : 1);
        // A connection never gives up. The wait for a SYN doubles with each try, so 30 outlast any run.
        set("ConnCount", 30);
        set("DataRetries", std::numeric_limits<int32_t>::max());
        socket->SetAttribute("DelAckTimeout", TimeValue(NanoSeconds(m_tcp.ackDelay)));
        socket->SetAttribute("ConnTimeout", TimeValue(NanoSeconds(m_tcp.firstTimeout)));
        socket->SetAttribute("MinRto", TimeValue(NanoSeconds(m_tcp.minTimeout)));
        socket->SetAttribute("ClockGranularity", TimeValue(NanoSeconds(m_tcp.tick)));
        socket->SetAttribute("Sack", BooleanValue(false));
        socket->SetAttribute("Timestamp", BooleanValue(false));
        socket->SetAttribute("WindowScaling", BooleanValue(room > 65535));
        socket->SetRecoveryAlgorithm(CreateObject<TcpClassicRecovery>());
        return socket;
    }

    void Connect()
    {
        // ns-3 cannot open a connection without an interface, so this stands for a SYN that is lost.
        if (!m_source.IsUp())
            return OnceSettledAt(Now() + m_tcp.firstTimeout, m_source.node->GetId(), [this] { Connect(); });
        m_socket = CreateSocket(m_source);
        const auto control = CreateObject<WatchedNewReno>();
        control->timedOut = [this] { m_tally.timeouts += m_ledger.IsWarm(); };
        m_socket->SetCongestionControlAlgorithm(control);
        Listen(m_socket, "Rx", MakeCallback(&Transfer::OnAnswer, this));
        Listen(m_socket, "CongestionWindow", MakeCallback(&Transfer::OnWindow, this));
        m_socket->Bind();
        NS_ABORT_MSG_IF(m_socket->Connect(InetSocketAddress(m_destination.IpAddress(), m_port)) != 0,
                        "Cannot open the connection of flow " << m_port - FIRST_PORT + 1);
    }

    /** One segment ahead of TCP and no more, so that a stop takes effect at once. */
    void Write()
    {
        const int64_t most = std::min(m_wanted, m_acknowledged / m_tcp.segment + m_tcp.window);
        if (m_isConnected && m_written < most && m_written * m_tcp.segment <= m_sent &&
            m_socket->Send(Create<Packet>(m_tcp.segment), 0) > 0)
            m_written++;
    }

    void WriteSoon()
    {
        Simulator::ScheduleNow(&Transfer::Write, this);
    }

    /** The payload bytes before this sequence number, which has only 32 bits and is near to those sent. */
    int64_t BytesBefore(SequenceNumber32 number) const
    {
        return m_sent + (number - SequenceNumber32(static_cast<uint32_t>(m_sent + 1)));
    }

    static bool ReadHeader(const Ipv4Header& ip, Ptr<const Packet> packet, TcpHeader& header)
    {
        return ip.GetProtocol() == TcpL4Protocol::PROT_NUMBER && packet->PeekHeader(header) > 0;
    }

    void OnSegment(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t)
    {
        TcpHeader header;
        if (!ReadHeader(ip, packet, header) || header.GetDestinationPort() != m_port)
            return;
        const uint32_t payload = packet->GetSize() - header.GetSerializedSize();
        const bool isSyn = header.GetFlags() & TcpHeader::SYN;
        // The handshake's third packet has no match in Hopstep.
        if (payload == 0 && !isSyn)
            return;
        m_ledger.Originated(packet, m_source.node->GetId(), m_tally.data, payload);
        const int64_t end = isSyn ? 0 : BytesBefore(header.GetSequenceNumber()) + payload;
        if (isSyn ? std::exchange(m_hasSentSyn, true) : end <= m_sent)
        {
            m_tally.retransmissions += m_ledger.IsWarm();
            m_tally.timeouts += isSyn && m_ledger.IsWarm();
            m_timed = NOT_TIMED;
            return;
        }
        m_sent = end;
        if (m_timed == NOT_TIMED)
        {
            m_timed = end;
            m_timedAt = Now();
        }
        WriteSoon();
    }

    void OnAck(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t)
    {
        TcpHeader header;
        if (ReadHeader(ip, packet, header) && header.GetSourcePort() == m_port)
            m_ledger.Originated(packet, m_destination.node->GetId(), m_tally.acks, 0);
    }

    void OnAnswer(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>)
    {
        if (!(header.GetFlags() & TcpHeader::ACK))
            return;
        m_isConnected = true;
        m_acknowledged = std::max(m_acknowledged, BytesBefore(header.GetAckNumber()));
        if (m_timed != NOT_TIMED && m_acknowledged >= m_timed)
        {
            m_timed = NOT_TIMED;
            m_tally.roundTrips += m_ledger.IsWarm();
            m_tally.roundTripSum += m_ledger.IsWarm() ? Now() - m_timedAt : 0;
        }
        Review();
        WriteSoon();
    }

    void OnWindow(uint32_t, uint32_t bytes)
    {
        Review();
        m_window = static_cast<double>(bytes) / m_tcp.segment;
    }

    void OnAccept(Ptr<Socket> socket, const Address&)
    {
        socket->SetRecvCallback(MakeCallback(&Transfer::OnData, this));
    }

    void OnData(Ptr<Socket> socket)
    {
        for (Ptr<Packet> data; (data = socket->Recv()) && data->GetSize() > 0;)
            m_tally.bytesInOrder += m_ledger.IsWarm() ? data->GetSize() : 0;
    }

    const Scenario& m_scenario;
    const Tcp& m_tcp;
    Ledger& m_ledger;
    FlowTally& m_tally;
    Host& m_source;
    Host& m_destination;
    const uint16_t m_port;
    Ptr<TcpSocketBase> m_socket;
    bool m_hasBegun = false, m_hasSentSyn = false, m_isConnected = false, m_isOpen = false;
    /** In segments. */
    int64_t m_wanted = 0, m_written = 0;
    double m_window = 1;
    /** In bytes of payload. `m_timed` is the end of the one segment whose round trip is being measured. */
    int64_t m_sent = 0, m_acknowledged = 0, m_timed = NOT_TIMED;
    int64_t m_timedAt = 0, m_openedAt = 0, m_reviewedAt = 0;
};

} // namespace study

#endif
