// Builds the scenario's network in ns-3, and schedules its movement, traffic and timed items.

#ifndef HOPSTEP_NETWORK_H
#define HOPSTEP_NETWORK_H

#include "transfer.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/udp-socket-factory.h"

namespace study
{

class Network
{
  public:
    const Scenario& scenario;
    Ledger ledger;
    std::deque<Host> hosts;
    /** What all batteries had at the end of the warm-up. */
    double chargeBefore = 0;

    explicit Network(const Scenario& given)
        : scenario(given),
          ledger(given)
    {
        m_nodes.Create(scenario.stations.size());
        for (uint32_t node = 0; node < m_nodes.GetN(); node++)
            m_nodes.Get(node)->AggregateObject(CreateObject<ConstantVelocityMobilityModel>());
        Move(0);
        const NetDeviceContainer devices = InstallWifi(scenario, m_nodes);
        Ipv4AddressHelper addresses("10.0.0.0", "255.255.0.0");
        for (uint32_t node = 0; node < m_nodes.GetN(); node++)
        {
            m_numbers[devices.Get(node)->GetAddress()] = node;
            hosts.emplace_back(scenario, ledger, DynamicCast<WifiNetDevice>(devices.Get(node)), addresses, m_numbers);
        }
        At(scenario.warmup, 0, [this] { chargeBefore = Charge(); });
        for (const Happening& each : scenario.happenings)
        {
            const Work happen = [this, each] { hosts[each.node].Happen(each.kind); };
            // A node that is absent at first must not start at all.
            if (each.time == 0 && each.kind == Happening::Leave)
                happen();
            else
                At(each.time, each.node, happen);
        }
        StartTraffic();
    }

    void Run()
    {
        // The events at the very end are part of the run.
        Simulator::Stop(NanoSeconds(scenario.duration + 1));
        Simulator::Run();
        for (auto& [flow, transfer] : m_transfers)
            transfer.Review();
        ledger.CountDrops();
    }

    double Charge() const
    {
        double joules = 0;
        for (const Host& host : hosts)
            joules += host.battery ? host.battery->GetRemainingEnergy() : 0;
        return joules;
    }

  private:
    static constexpr uint16_t PORT = 9;

    /** Begins the legs that are due, from this one on. */
    void Move(std::size_t next)
    {
        for (; next < scenario.legs.size() && scenario.legs[next].time <= Now(); next++)
        {
            const Leg& leg = scenario.legs[next];
            const auto mobility = m_nodes.Get(leg.node)->GetObject<ConstantVelocityMobilityModel>();
            mobility->SetPosition(Vector(leg.x, leg.y, leg.z));
            mobility->SetVelocity(Vector(leg.vx, leg.vy, leg.vz));
        }
        if (next < scenario.legs.size())
            At(scenario.legs[next].time, scenario.legs[next].node, [this, next] { Move(next); });
    }

    static void Discard(Ptr<Socket> socket)
    {
        while (socket->Recv())
            continue;
    }

    void StartTraffic()
    {
        for (const Host& host : hosts)
        {
            m_sockets.push_back(Socket::CreateSocket(host.node, UdpSocketFactory::GetTypeId()));
            m_sockets.back()->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
            m_sockets.back()->SetRecvCallback(MakeCallback(&Discard));
        }
        for (int index = 0; index < static_cast<int>(scenario.flows.size()); index++)
            if (const Flow& flow = scenario.flows[index]; flow.tcp.segment > 0)
                m_transfers.try_emplace(index, scenario, ledger, index, hosts[flow.source], hosts[flow.destination]);
        for (const Command& command : scenario.commands)
            OnceSettledAt(command.time, scenario.flows[command.flow].source, [this, command] {
                m_transfers.at(command.flow).Obey(command.kind, command.segments);
            });
        for (const Sends& sends : scenario.sends)
            Schedule(sends, 0);
    }

    void Schedule(const Sends& sends, int64_t done)
    {
        OnceSettledAt(sends.time + done * sends.gap, scenario.flows[sends.flow].source, [this, &sends, done] {
            Send(sends.flow, sends.size);
            if (done + 1 < sends.count)
                Schedule(sends, done + 1);
        });
    }

    void Send(int index, uint32_t size)
    {
        const Flow& flow = scenario.flows[index];
        if (flow.tcp.segment > 0)
            return m_transfers.at(index).Add(size);
        if (hosts[flow.source].IsAbsent())
            return;
        const auto packet = Create<Packet>(size);
        ledger.Originated(packet, flow.source, ledger.flows[index].data, size);
        if (!hosts[flow.source].IsUp())
            return ledger.Dropped(packet, "node down");
        const InetSocketAddress to(hosts[flow.destination].IpAddress(), PORT);
        NS_ABORT_MSG_IF(m_sockets[flow.source]->SendTo(packet, 0, to) < 0,
                        "ns-3 did not take a packet of flow " << index + 1);
    }

    NodeContainer m_nodes;
    std::map<Address, int> m_numbers;
    std::vector<Ptr<Socket>> m_sockets;
    std::map<int, Transfer> m_transfers;
};

} // namespace study

#endif
