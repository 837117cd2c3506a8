// The protocol's packets as IP packets, and back.

#ifndef HOPSTEP_NAME_FRAMES_H
#define HOPSTEP_NAME_FRAMES_H

#include "hopstep-name-host.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv4-interface-address.h"
#include "ns3/packet.h"

namespace ns3::hopstep_name
{

// The two IP protocol numbers that RFC 3692 keeps for experiments.
constexpr uint8_t IP_PROTOCOL_DATA = 253;
constexpr uint8_t IP_PROTOCOL_CONTROL = 254;

struct IpPacket
{
    Ipv4Header header;
    Ptr<const Packet> body;
};

/** A packet on one hop. */
struct Frame
{
    hop::Ref<hop::Packet_> packet;
    hop::Node from;
    hop::Node to;
};

/** Numbers the hosts of one subnet from 0. */
struct Subnet
{
    Ipv4InterfaceAddress own;

    bool Has(Ipv4Address address) const;
    hop::Node NodeOf(Ipv4Address address) const;
    Ipv4Address AddressOf(hop::Node node) const;
};

hop::Ref<hop::Datagram> ToDatagram(const IpPacket& given, const Subnet& subnet);
/** What the application sent, with the TTL that the data has left. */
IpPacket PayloadOf(const hop::Datagram& data);

IpPacket Pack(const Frame& frame, int size, const Subnet& subnet);
/** Whether an exported protocol sent this packet. */
bool IsFrame(Ptr<const Packet> packet);
/** Nothing for a packet that is malformed or no frame. */
std::optional<Frame> Unpack(const IpPacket& ip, const Subnet& subnet);

} // namespace ns3::hopstep_name

#endif
