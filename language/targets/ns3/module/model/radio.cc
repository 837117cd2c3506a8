#include "hopstep-name-radio.h"

#include "ns3/arp-cache.h"
#include "ns3/channel-access-manager.h"
#include "ns3/channel.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-route.h"
#include "ns3/llc-snap-header.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3::hopstep_name
{

static IpPacket SplitIp(Ptr<Packet> packet)
{
    Ipv4Header header;
    packet->RemoveHeader(header);
    return {header, packet};
}

static IpPacket ContentOf(Ptr<const WifiMpdu> mpdu)
{
    const Ptr<Packet> packet = mpdu->GetPacket()->Copy();
    LlcSnapHeader llc;
    packet->RemoveHeader(llc);
    return SplitIp(packet);
}

static bool HoldsOneFrame(Ptr<const WifiMpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    return IsFrame(mpdu->GetPacket()) && !mpdu->IsFragment() && !(header.IsQosData() && header.IsQosAmsdu());
}

Radio::Radio(Ptr<Ipv4L3Protocol> ipv4, uint32_t interface, Listener listener)
    : m_ipv4(ipv4),
      m_interface(interface),
      m_device(DynamicCast<WifiNetDevice>(ipv4->GetNetDevice(interface))),
      m_mac(m_device->GetMac()),
      m_listener(std::move(listener)),
      m_rtsLimit(m_device)
{
    m_mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&Radio::OnDrop, this));
    m_device->GetPhy()->TraceConnectWithoutContext("MonitorSnifferRx", MakeCallback(&Radio::OnSniff, this));
    // A node calls its handlers in the order in which they were registered, so this one runs after IP's.
    m_device->GetNode()->RegisterProtocolHandler(MakeCallback(&Radio::OnReceive, this), Ipv4L3Protocol::PROT_NUMBER, m_device);
    if (m_listener.overheard)
        m_device->GetNode()->RegisterProtocolHandler(MakeCallback(&Radio::OnPromiscuous, this),
                                                     Ipv4L3Protocol::PROT_NUMBER,
                                                     m_device,
                                                     true);
}

// The MAC may outlive this, and drop what it holds when it is disposed of.
Radio::~Radio()
{
    m_mac->TraceDisconnectWithoutContext("DroppedMpdu", MakeCallback(&Radio::OnDrop, this));
}

uint32_t Radio::GetInterface() const
{
    return m_interface;
}

Ptr<NetDevice> Radio::GetDevice() const
{
    return m_device;
}

// A request that ARP gives up on would hide a broken link from the rules, so its cache is filled in directly.
std::optional<Mac48Address> Radio::Resolve(Ipv4Address neighbour)
{
    const Ptr<ArpCache> cache = m_ipv4->GetInterface(m_interface)->GetArpCache();
    ArpCache::Entry* entry = cache->Lookup(neighbour);
    if (entry && entry->IsPermanent())
        return Mac48Address::ConvertFrom(entry->GetMacAddress());
    const Ptr<Channel> channel = m_device->GetChannel();
    for (std::size_t index = 0; index < channel->GetNDevices(); index++)
    {
        const Ptr<NetDevice> other = channel->GetDevice(index);
        if (!other || other == GetDevice())
            continue;
        const Ptr<Ipv4> stack = other->GetNode()->GetObject<Ipv4>();
        const int32_t interface = stack ? stack->GetInterfaceForAddress(neighbour) : -1;
        if (interface < 0 || stack->GetNetDevice(interface) != other)
            continue;
        entry = entry ? entry : cache->Add(neighbour);
        entry->SetMacAddress(other->GetAddress());
        entry->MarkPermanent();
        return Mac48Address::ConvertFrom(other->GetAddress());
    }
    return std::nullopt;
}

Ipv4Address Radio::IpAddressOf(const Address& link)
{
    Ptr<NetDevice>& device = m_neighbours[link];
    const Ptr<Channel> channel = m_device->GetChannel();
    for (std::size_t index = 0; !device && index < channel->GetNDevices(); index++)
        if (const Ptr<NetDevice> other = channel->GetDevice(index); other && other->GetAddress() == link)
            device = other;
    const Ptr<Ipv4> stack = device ? device->GetNode()->GetObject<Ipv4>() : nullptr;
    const int32_t interface = stack ? stack->GetInterfaceForDevice(device) : -1;
    if (interface < 0 || stack->GetNAddresses(interface) == 0)
        return Ipv4Address::GetAny();
    return stack->GetAddress(interface, 0).GetLocal();
}

Ptr<Ipv4Route> Radio::RouteVia(Ipv4Address neighbour, const Ipv4Header& header)
{
    if (!neighbour.IsBroadcast() && !Resolve(neighbour))
        return nullptr;
    const auto route = Create<Ipv4Route>();
    route->SetSource(header.GetSource());
    route->SetDestination(header.GetDestination());
    route->SetGateway(neighbour);
    route->SetOutputDevice(m_device);
    return route;
}

Ptr<WifiMacQueue> Radio::GetQueue() const
{
    return m_mac->GetTxopQueue(m_mac->GetQosSupported() ? AC_BE : AC_BE_NQOS);
}

std::vector<IpPacket> Radio::Reclaim(Ipv4Address neighbour)
{
    const auto address = Resolve(neighbour);
    if (!address)
        return {};
    WifiMacHeader like(m_mac->GetQosSupported() ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
    like.SetAddr1(*address);
    like.SetAddr2(m_mac->GetAddress());
    like.SetQosTid(0);
    const auto id = WifiMacQueueContainer::GetQueueId(Create<WifiMpdu>(Create<Packet>(), like));

    const Ptr<WifiMacQueue> queue = GetQueue();
    const Ptr<const WifiMpdu> current = queue->Peek(SINGLE_LINK_OP_ID);
    std::list<Ptr<const WifiMpdu>> waiting;
    std::vector<IpPacket> taken;
    for (Ptr<const WifiMpdu> mpdu = queue->PeekByQueueId(id); mpdu; mpdu = queue->PeekByQueueId(id, mpdu))
    {
        if (mpdu == current || mpdu->IsInFlight() || mpdu->GetHeader().IsRetry() || !HoldsOneFrame(mpdu))
            continue;
        waiting.push_back(mpdu);
        taken.push_back(ContentOf(mpdu));
    }
    queue->DequeueIfQueued(waiting);
    return taken;
}

uint32_t Radio::GetQueueLength() const
{
    // ns-3 keeps the frame that the MAC is working on in the queue.
    return std::max(1U, GetQueue()->GetNPackets()) - 1;
}

bool Radio::IsIdle() const
{
    return !m_mac->GetChannelAccessManager()->IsBusy();
}

double Radio::GetSignal() const
{
    return std::pow(10, m_signalDbm / 10) / 1000;
}

void Radio::OnDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
{
    if (!HoldsOneFrame(mpdu))
        return;
    if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        m_listener.failed(ContentOf(mpdu));
    else
        m_listener.lost(ContentOf(mpdu), reason == WIFI_MAC_DROP_FAILED_ENQUEUE ? "queue full" : "queue timeout");
}

void Radio::OnSniff(Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm levels, uint16_t)
{
    m_signalDbm = levels.signal;
}

void Radio::OnReceive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address& from, const Address&, NetDevice::PacketType)
{
    m_listener.received(IpAddressOf(from));
}

void Radio::OnPromiscuous(Ptr<NetDevice>,
                          Ptr<const Packet> packet,
                          uint16_t,
                          const Address& from,
                          const Address& to,
                          NetDevice::PacketType type)
{
    if (type == NetDevice::PACKET_OTHERHOST)
        m_listener.overheard(SplitIp(packet->Copy()), IpAddressOf(from), IpAddressOf(to));
}

} // namespace ns3::hopstep_name
