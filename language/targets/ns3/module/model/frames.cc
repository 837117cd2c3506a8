#include "hopstep-name-frames.h"

#include "hopstep-name-packet-header.h"

#include "ns3/abort.h"
#include "ns3/node.h"
#include "ns3/tag.h"

namespace ns3::hopstep_name
{

namespace
{

/** The built-in fields, which take no room on the air in Hopstep's simulator either. */
struct FrameTag : Tag
{
    struct
    {
        double layout, from, to, sender, ttl, signal, id, hops;
    } fields{};

    /** All exported modules share the type, so that their nodes can meet in one network. */
    static TypeId GetTypeId()
    {
        static TypeId id = [] {
            const std::string name = "ns3::HopstepFrameTag";
            TypeId known;
            if (TypeId::LookupByNameFailSafe(name, &known))
                return known;
            return TypeId(name).SetParent<Tag>().AddConstructor<FrameTag>();
        }();
        return id;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof fields;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.Write(reinterpret_cast<const uint8_t*>(&fields), sizeof fields);
    }

    void Deserialize(TagBuffer buffer) override
    {
        buffer.Read(reinterpret_cast<uint8_t*>(&fields), sizeof fields);
    }

    void Print(std::ostream& os) const override
    {
        os << "from=" << fields.from << " to=" << fields.to;
    }
};

uint8_t IpTtl(hop::Int ttl)
{
    return static_cast<uint8_t>(std::clamp(ttl, 0.0, 255.0));
}

void Fill(hop::Datagram& data, const IpPacket& given, const Subnet& subnet)
{
    data.source_ = subnet.NodeOf(given.header.GetSource());
    data.destination_ = subnet.NodeOf(given.header.GetDestination());
    data.size_ = given.body->GetSize();
    data.payload = std::make_shared<IpPacket>(given);
}

hop::Ref<hop::Packet_> UnpackControl(Ptr<Packet> body)
{
    uint8_t type = hop::DATA_TYPE;
    body->CopyData(&type, 1);
    const auto header = type == hop::DATA_TYPE ? nullptr : CreateHeader(type);
    return header && body->PeekHeader(*header) > 0 ? header->Get() : nullptr;
}

hop::Ref<hop::Packet_> UnpackData(Ipv4Header ip, Ptr<Packet> body, const FrameTag& tag, const Subnet& subnet)
{
    auto packet = hop::blankPacket(hop::DATA_TYPE);
    if (ip.GetProtocol() == IP_PROTOCOL_DATA)
    {
        const auto header = CreateHeader(hop::DATA_TYPE);
        if (body->PeekHeader(*header) == 0)
            return nullptr;
        body->RemoveHeader(*header);
        packet = header->Get();
        ip.SetProtocol(header->GetTransport());
        ip.SetPayloadSize(body->GetSize());
    }
    auto& data = static_cast<hop::Datagram&>(*packet);
    Fill(data, {ip, body}, subnet);
    data.id_ = tag.fields.id;
    data.hops_ = tag.fields.hops;
    return packet;
}

} // namespace

bool Subnet::Has(Ipv4Address address) const
{
    return own.GetMask().IsMatch(own.GetLocal(), address) && NodeOf(address) >= 0;
}

hop::Node Subnet::NodeOf(Ipv4Address address) const
{
    return (address.Get() & own.GetMask().GetInverse()) - 1.0;
}

Ipv4Address Subnet::AddressOf(hop::Node node) const
{
    if (node == hop::EVERY_NEIGHBOUR)
        return Ipv4Address::GetBroadcast();
    return Ipv4Address(own.GetLocal().CombineMask(own.GetMask()).Get() + static_cast<uint32_t>(node) + 1);
}

hop::Ref<hop::Datagram> ToDatagram(const IpPacket& given, const Subnet& subnet)
{
    const auto data = std::static_pointer_cast<hop::Datagram>(hop::blankPacket(hop::DATA_TYPE));
    Fill(*data, given, subnet);
    return data;
}

IpPacket PayloadOf(const hop::Datagram& data)
{
    IpPacket payload = *static_cast<const IpPacket*>(data.payload.get());
    payload.header.SetTtl(IpTtl(data.ttl_));
    return payload;
}

IpPacket Pack(const Frame& frame, int size, const Subnet& subnet)
{
    const hop::Packet_& packet = *frame.packet;
    const auto header = CreateHeader(packet.type());
    FrameTag tag;
    tag.fields = {double(hop::PACKET_LAYOUT), frame.from, frame.to, packet.sender_, packet.ttl_, packet.signal_, 0, 0};
    Ipv4Header ip;
    Ptr<Packet> body;
    if (packet.type() == hop::DATA_TYPE)
    {
        const auto& data = static_cast<const hop::Datagram&>(packet);
        const IpPacket payload = PayloadOf(data);
        ip = payload.header;
        body = payload.body->Copy();
        tag.fields.id = data.id_;
        tag.fields.hops = data.hops_;
        const int extra = std::max(0, size - static_cast<int>(body->GetSize()));
        // A payload that has one of our protocol numbers would be mistaken for a header.
        const bool ambiguous = ip.GetProtocol() == IP_PROTOCOL_DATA || ip.GetProtocol() == IP_PROTOCOL_CONTROL;
        if (hop::DATA_HAS_FIELDS || extra > 0 || ambiguous)
        {
            header->Set(data, extra, ip.GetProtocol());
            body->AddHeader(*header);
            ip.SetProtocol(IP_PROTOCOL_DATA);
        }
    }
    else
    {
        header->Set(packet, size);
        body = Create<Packet>();
        body->AddHeader(*header);
        ip.SetSource(subnet.AddressOf(frame.from));
        ip.SetDestination(subnet.AddressOf(frame.to));
        ip.SetProtocol(IP_PROTOCOL_CONTROL);
        ip.SetTtl(IpTtl(packet.ttl_));
    }
    ip.SetPayloadSize(body->GetSize());
    if (Node::ChecksumEnabled())
        ip.EnableChecksum();
    body->AddPacketTag(tag);
    return {ip, body};
}

bool IsFrame(Ptr<const Packet> packet)
{
    FrameTag tag;
    return packet->PeekPacketTag(tag);
}

std::optional<Frame> Unpack(const IpPacket& ip, const Subnet& subnet)
{
    const Ptr<Packet> body = ip.body->Copy();
    FrameTag tag;
    if (!body->RemovePacketTag(tag))
        return std::nullopt;
    NS_ABORT_MSG_IF(tag.fields.layout != hop::PACKET_LAYOUT,
                    "hopstep-name: node " << tag.fields.from << " runs a protocol that declares other packets");
    const auto packet = ip.header.GetProtocol() == IP_PROTOCOL_CONTROL ? UnpackControl(body)
                                                                       : UnpackData(ip.header, body, tag, subnet);
    if (!packet)
        return std::nullopt;
    packet->sender_ = tag.fields.sender;
    packet->ttl_ = tag.fields.ttl;
    packet->signal_ = tag.fields.signal;
    return Frame{packet, tag.fields.from, tag.fields.to};
}

} // namespace ns3::hopstep_name
