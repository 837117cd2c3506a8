// One node: it starts and stops as the scenario says, and tells the ledger and its battery what it does.

#ifndef HOPSTEP_HOST_H
#define HOPSTEP_HOST_H

#include "battery.h"
#include "ledger.h"
#include "routing.h"
#include "wifi.h"

#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-phy-state-helper.h"

#include <list>

namespace study
{

class Host
{
  public:
    const Ptr<WifiNetDevice> device;
    const Ptr<Node> node;
    /** Null where the scenario has no batteries. */
    Ptr<Battery> battery;

    /** `numbers` has each node's number by its MAC address. */
    Host(const Scenario& scenario,
         Ledger& ledger,
         Ptr<WifiNetDevice> radio,
         Ipv4AddressHelper& addresses,
         const std::map<Address, int>& numbers)
        : device(radio),
          node(radio->GetNode()),
          m_scenario(scenario),
          m_ledger(ledger),
          m_numbers(numbers),
          m_number(node->GetId()),
          m_station(scenario.stations[m_number]),
          m_protocol(scenario.protocols[m_station.protocol])
    {
        const Ptr<Object> routing = Modules()[m_protocol.module](node, m_protocol);
        Listen(routing, "ControlTx", MakeCallback(&Host::OnControl, this));
        Listen(routing, "Drop", MakeCallback(&Host::OnDrop, this));
        Listen(routing, "Count", MakeCallback(&Host::OnCount, this));
        Listen(routing, "RuleFired", MakeCallback(&Host::OnRule, this));
        Listen(Ip(), "LocalDeliver", MakeCallback(&Host::OnDeliver, this));
        Listen(device->GetMac(), "MacTx", MakeCallback(&Host::OnDeparture, this));
        Listen(device->GetMac(), "DroppedMpdu", MakeCallback(&Host::OnMacDrop, this));
        Listen(Queue(), "Enqueue", MakeCallback(&Host::OnEnqueue, this));
        Listen(Queue(), "Dequeue", MakeCallback(&Host::OnDequeue, this));
        // A node calls its handlers in the order in which they were registered. IP's comes with the address.
        node->RegisterProtocolHandler(MakeCallback(&Host::BeforeIp, this), Ipv4L3Protocol::PROT_NUMBER, device);
        addresses.Assign(NetDeviceContainer(device));
        node->RegisterProtocolHandler(MakeCallback(&Host::AfterIp, this), Ipv4L3Protocol::PROT_NUMBER, device);
        if (scenario.costs.hasBatteries)
            InstallBattery();
    }

    Ptr<Ipv4L3Protocol> Ip() const
    {
        return node->GetObject<Ipv4L3Protocol>();
    }

    Ipv4Address IpAddress() const
    {
        return Ip()->GetAddress(INTERFACE, 0).GetLocal();
    }

    bool IsUp() const
    {
        return m_isUp;
    }

    /** An absent node's flows make no packets. */
    bool IsAbsent() const
    {
        return m_isAbsent;
    }

    void Happen(Happening::Kind kind)
    {
        if (kind == Happening::Flush)
            return EmptyQueue("queue reset");
        if (kind == Happening::Fail || kind == Happening::Reboot)
            m_hasFailed = kind == Happening::Fail;
        else
            m_isAbsent = kind == Happening::Leave;
        Stop("node down");
        // In an event of its own, so that the protocol first sees the interface down, and forgets its state.
        At(Now(), m_number, [this] { StartIfAble(); });
    }

  private:
    static constexpr uint32_t INTERFACE = 1;
    static constexpr uint8_t IP_PROTOCOL_CONTROL = 254;

    Ptr<WifiMacQueue> Queue() const
    {
        return device->GetMac()->GetTxop()->GetWifiMacQueue();
    }

    void InstallBattery()
    {
        battery = CreateObject<Battery>(m_scenario, m_station.charge, [this] { Stop("battery empty"); });
        battery->SetNode(node);
        const auto sources = CreateObject<EnergySourceContainer>();
        sources->Add(battery);
        node->AggregateObject(sources);
        Listen(device->GetPhy()->GetState(), "State", MakeCallback(&Host::OnState, this));
    }

    /** A stopped radio is deaf and mute. Switching ns-3's PHY off in the middle of a frame is not safe in every version. */
    void SetUp(bool isUp)
    {
        m_isUp = isUp;
        device->GetPhy()->SetTxGain(isUp ? 0 : -1000);
        device->GetPhy()->SetRxGain(isUp ? 0 : -1000);
        if (isUp)
            Ip()->SetUp(INTERFACE);
        else
            Ip()->SetDown(INTERFACE);
    }

    void Stop(const std::string& reason)
    {
        if (!m_isUp)
            return;
        m_stoppedFor = reason;
        SetUp(false);
        EmptyQueue(reason);
        m_ledger.DroppedAllAt(m_number, reason);
    }

    void StartIfAble()
    {
        if (!m_isUp && !m_hasFailed && !m_isAbsent && (!battery || battery->emptyAt == NEVER))
            SetUp(true);
    }

    /** The MAC may be working on any of the oldest frames, so those must stay. */
    void EmptyQueue(const std::string& reason)
    {
        std::list<Ptr<const WifiMpdu>> waiting;
        for (const auto& [time, mpdu] : m_queued)
            if (time > m_queued.front().first)
                waiting.push_back(mpdu);
        Queue()->DequeueIfQueued(waiting);
        for (const auto& mpdu : waiting)
            m_ledger.Dropped(mpdu->GetPacket(), reason);
    }

    void OnEnqueue(Ptr<const WifiMpdu> mpdu)
    {
        m_queued.emplace_back(Now(), mpdu);
        m_ledger.Queued(mpdu->GetPacket(), m_number);
    }

    void OnDequeue(Ptr<const WifiMpdu> mpdu)
    {
        m_queued.remove_if([&](const auto& entry) { return entry.second == mpdu; });
        // ns-3 takes a broadcast from the queue as it sends it. Each listener then overrules this.
        if (mpdu->GetHeader().GetAddr1().IsGroup())
            m_ledger.Dropped(mpdu->GetPacket(), "not received");
    }

    const std::string& TypeOfControl(Ptr<const Packet> body) const
    {
        uint8_t type = 0;
        body->CopyData(&type, 1);
        return m_protocol.packets.at(type);
    }

    bool IsLost(Ptr<const Packet> packet, int sender) const
    {
        if (m_scenario.losses.empty())
            return false;
        const Ptr<Packet> body = packet->Copy();
        Ipv4Header header;
        body->RemoveHeader(header);
        const std::string type = header.GetProtocol() == IP_PROTOCOL_CONTROL ? TypeOfControl(body) : "Data";
        return std::any_of(m_scenario.losses.begin(), m_scenario.losses.end(), [&](const Loss& loss) {
            return loss.from <= Now() && Now() < loss.until &&
                   (loss.packet == type || loss.packet == std::string("Packet")) &&
                   (loss.sender == ANY_NODE || loss.sender == sender) &&
                   (loss.listener == ANY_NODE || loss.listener == m_number);
        });
    }

    /** The MAC has acknowledged the frame. A handler cannot withhold it, but IP drops it if the interface is down. */
    void BeforeIp(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address& from, const Address&, NetDevice::PacketType)
    {
        m_ledger.Arrived(ConstCast<Packet>(packet), m_number);
        if (!m_isUp)
            m_ledger.Dropped(packet, m_stoppedFor);
        else if (IsLost(packet, m_numbers.at(from)))
        {
            m_ledger.Dropped(packet, "link loss");
            m_isLosing = true;
            Ip()->GetInterface(INTERFACE)->SetDown();
        }
    }

    void AfterIp(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&, const Address&, NetDevice::PacketType)
    {
        if (std::exchange(m_isLosing, false))
            Ip()->GetInterface(INTERFACE)->SetUp();
    }

    void Pay(const std::string& packet)
    {
        if (battery)
            battery->SpendOn(packet);
    }

    void OnControl(Ptr<const Packet> body)
    {
        m_ledger.SentControl(TypeOfControl(body), body->GetSize() + Ipv4Header().GetSerializedSize());
        Pay(TypeOfControl(body));
    }

    void OnDeparture(Ptr<const Packet> packet)
    {
        if (m_ledger.Departed(packet))
            Pay("Data");
    }

    void OnDeliver(const Ipv4Header&, Ptr<const Packet> packet, uint32_t)
    {
        if (m_ledger.Delivered(packet))
            Pay("Data");
    }

    void OnDrop(Ptr<const Packet> packet, const std::string& reason)
    {
        m_ledger.Dropped(packet, m_isUp ? reason : m_stoppedFor);
    }

    void OnMacDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
    {
        if (m_isUp && reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
            m_ledger.RouteLost(mpdu->GetPacket());
    }

    void OnCount(const std::string& counter, int64_t amount)
    {
        if (m_ledger.IsWarm())
            m_ledger.counters[counter] += amount;
    }

    void OnRule(const std::string& rule)
    {
        m_ledger.rules[rule]++;
    }

    void OnState(Time, Time length, WifiPhyState state)
    {
        const Costs& costs = m_scenario.costs;
        const double share = m_station.transmitPower / m_scenario.radio.transmitPower;
        if (m_isUp && state == WifiPhyState::TX)
            battery->Spend((costs.transmit + costs.amplifier * (share - 1)) * length.GetSeconds());
        else if (m_isUp && (state == WifiPhyState::RX || state == WifiPhyState::CCA_BUSY))
            battery->Spend(costs.receive * length.GetSeconds());
    }

    const Scenario& m_scenario;
    Ledger& m_ledger;
    const std::map<Address, int>& m_numbers;
    const int m_number;
    const Station& m_station;
    const Protocol& m_protocol;
    bool m_isUp = true;
    bool m_isAbsent = false;
    bool m_hasFailed = false;
    bool m_isLosing = false;
    std::string m_stoppedFor;
    /** What is in the MAC's queue, and since when. */
    std::list<std::pair<int64_t, Ptr<const WifiMpdu>>> m_queued;
};

} // namespace study

#endif
