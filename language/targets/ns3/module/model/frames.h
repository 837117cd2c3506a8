// The protocol's packets as IP packets, and back.

#ifndef HOPSTEP_NAME_FRAMES_H
#define HOPSTEP_NAME_FRAMES_H

#include "hopstep-name-datagrams.h"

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
    hop::Addresses Hosts() const;
    hop::Node NodeOf(Ipv4Address address) const;
    Ipv4Address AddressOf(hop::Node node) const;
};

/** What the application sent, with the TTL that the data has left. */
IpPacket PayloadOf(const hop::Datagram& data);

/** Whether an exported protocol has sent this packet, on this hop or an earlier one. */
bool IsFrame(Ptr<const Packet> packet);

/** One node's packets as IP packets: in Hopstep's own format, or as the protocol's layouts describe them. */
struct Framing
{
    Subnet subnet;
    /** Null for Hopstep's own format. */
    std::unique_ptr<hop::Wire> wire;

    /** An application's packet, as the rules first see it. */
    hop::Ref<hop::Datagram> ToDatagram(const IpPacket& given) const;
    IpPacket Pack(const Frame& frame, int size) const;
    /** For a frame that this node has sent, or that has come in Hopstep's own format. Nothing if it is malformed. */
    std::optional<Frame> Unpack(const IpPacket& ip) const;
    /** For one of this node's own frames. Null if it is not data. */
    hop::Ref<hop::Datagram> DataIn(const IpPacket& ip) const;

    /** Whether a packet from the air is for the rules. */
    bool Concerns(const IpPacket& ip) const;
    /** The packets in it. `from` and `to` are the link's ends. */
    std::vector<Frame> Read(const IpPacket& ip, hop::Node from, hop::Node to, hop::Handlers& handlers) const;

  private:
    bool IsLaidOut(const IpPacket& ip) const;
    std::vector<hop::Ref<hop::Packet_>> Decode(const IpPacket& ip) const;
    IpPacket PackControl(const Frame& frame, int size) const;
    /** What a frame's tag says of its format. */
    double Format() const;
};

} // namespace ns3::hopstep_name

#endif
