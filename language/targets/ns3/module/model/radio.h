#ifndef HOPSTEP_NAME_RADIO_H
#define HOPSTEP_NAME_RADIO_H

#include "hopstep-name-frames.h"
#include "hopstep-name-rts-limit.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3::hopstep_name
{

/** All that the protocol needs from a Wi-Fi interface. */
class Radio
{
  public:
    struct Listener
    {
        /** The MAC gave up on a unicast. */
        std::function<void(const IpPacket&)> failed;
        std::function<void(const IpPacket&, hop::Text reason)> lost;
        /** Names the neighbour that sent the packet which IP has just been given. */
        std::function<void(Ipv4Address from)> received;
        /** Empty if nobody listens to unicasts for others. */
        std::function<void(const IpPacket&, Ipv4Address from, Ipv4Address to)> overheard;
    };

    Radio(Ptr<Ipv4L3Protocol> ipv4, uint32_t interface, Listener listener);
    ~Radio();

    uint32_t GetInterface() const;
    Ptr<NetDevice> GetDevice() const;
    /** Null if no other device on the channel has the neighbour's address. */
    Ptr<Ipv4Route> RouteVia(Ipv4Address neighbour, const Ipv4Header& header);
    /** Takes the frames that wait for a neighbour, except one that the MAC is already working on. */
    std::vector<IpPacket> Reclaim(Ipv4Address neighbour);
    uint32_t GetQueueLength() const;
    bool IsIdle() const;
    /** Of the frame that is being received, in watts. */
    double GetSignal() const;

  private:
    std::optional<Mac48Address> Resolve(Ipv4Address neighbour);
    /** 0.0.0.0 for a device without an IPv4 address. */
    Ipv4Address IpAddressOf(const Address& link);
    Ptr<WifiMacQueue> GetQueue() const;
    void OnDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);
    void OnSniff(Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm levels, uint16_t);
    void OnReceive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address& from, const Address&, NetDevice::PacketType);
    void OnPromiscuous(Ptr<NetDevice>,
                       Ptr<const Packet> packet,
                       uint16_t,
                       const Address& from,
                       const Address& to,
                       NetDevice::PacketType type);

    Ptr<Ipv4L3Protocol> m_ipv4;
    uint32_t m_interface;
    Ptr<WifiNetDevice> m_device;
    Ptr<WifiMac> m_mac;
    Listener m_listener;
    RtsLimit m_rtsLimit;
    std::map<Address, Ptr<NetDevice>> m_neighbours;
    double m_signalDbm = 0;
};

} // namespace ns3::hopstep_name

#endif
