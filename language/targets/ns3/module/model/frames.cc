#include "hopstep-name-frames.h"

#include "hopstep-name-fates.h"
#include "hopstep-name-packet-header.h"

#include "ns3/abort.h"
#include "ns3/node.h"
#include "ns3/tag.h"
#include "ns3/udp-header.h"

namespace ns3::hopstep_name
{

namespace
{

constexpr uint8_t IP_PROTOCOL_UDP = 17;
/** What ns-3 gives a packet, and so the guess for one whose source does not run an export. */
constexpr int USUAL_TTL = 64;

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

/** `packet` stands for data that has no header of the protocol's. */
hop::Ref<hop::Datagram> UnpackData(Ipv4Header ip, Ptr<Packet> body, hop::Ref<hop::Packet_> packet, const Subnet& subnet)
{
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
    const auto data = std::static_pointer_cast<hop::Datagram>(packet ? packet : hop::blankPacket(hop::DATA_TYPE));
    Fill(*data, {ip, body}, subnet);
    return data;
}

[[noreturn]] void RefuseFormat(const FrameTag& tag, double own)
{
    NS_FATAL_ERROR("hopstep-name: node " << tag.fields.from
                                         << ((tag.fields.layout < 0) == (own < 0)
                                                 ? " runs a protocol that declares other packets"
                                                 : " and its neighbour do not agree on UseLayouts"));
}

} // namespace

bool Subnet::Has(Ipv4Address address) const
{
    return own.GetMask().IsMatch(own.GetLocal(), address) && NodeOf(address) >= 0 && address != own.GetBroadcast();
}

hop::Addresses Subnet::Hosts() const
{
    return {static_cast<double>(AddressOf(0).Get()), own.GetMask().GetInverse() - 1.0};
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

IpPacket PayloadOf(const hop::Datagram& data)
{
    IpPacket payload = *static_cast<const IpPacket*>(data.payload.get());
    payload.header.SetTtl(IpTtl(data.ttl_));
    return payload;
}

bool IsFrame(Ptr<const Packet> packet)
{
    FrameTag tag;
    return packet->PeekPacketTag(tag);
}

double Framing::Format() const
{
    return wire ? -1.0 - hop::PACKET_LAYOUT : hop::PACKET_LAYOUT;
}

hop::Ref<hop::Datagram> Framing::ToDatagram(const IpPacket& given) const
{
    const auto data = std::static_pointer_cast<hop::Datagram>(hop::blankPacket(hop::DATA_TYPE));
    Fill(*data, {given.header, given.body->Copy()}, subnet);
    return data;
}

IpPacket Framing::PackControl(const Frame& frame, int size) const
{
    const hop::Packet_& packet = *frame.packet;
    Ipv4Header ip;
    ip.SetSource(subnet.AddressOf(frame.from));
    // ns-3's own protocols listen on the subnet's broadcast address.
    ip.SetDestination(wire && frame.to == hop::EVERY_NEIGHBOUR ? subnet.own.GetBroadcast() : subnet.AddressOf(frame.to));
    ip.SetProtocol(wire ? IP_PROTOCOL_UDP : IP_PROTOCOL_CONTROL);
    ip.SetTtl(IpTtl(wire ? wire->ttlOf(packet) : packet.ttl_));
    if (!wire)
    {
        const auto header = CreateHeader(packet.type());
        header->Set(packet, size);
        const auto body = Create<Packet>();
        body->AddHeader(*header);
        return {ip, body};
    }
    const hop::Bytes bytes = wire->encode(packet, frame.from);
    const auto body = Create<Packet>(bytes.data(), bytes.size());
    UdpHeader udp;
    udp.SetSourcePort(static_cast<uint16_t>(wire->port()));
    udp.SetDestinationPort(static_cast<uint16_t>(wire->port()));
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(ip.GetSource(), ip.GetDestination(), IP_PROTOCOL_UDP);
    }
    body->AddHeader(udp);
    return {ip, body};
}

IpPacket Framing::Pack(const Frame& frame, int size) const
{
    const hop::Packet_& packet = *frame.packet;
    const auto data = packet.type() == hop::DATA_TYPE ? static_cast<const hop::Datagram*>(&packet) : nullptr;
    auto [ip, contents] = data ? PayloadOf(*data) : PackControl(frame, size);
    const Ptr<Packet> body = contents->Copy();
    FrameTag tag;
    body->RemovePacketTag(tag);
    tag.fields = {Format(), frame.from, frame.to, packet.sender_, packet.ttl_, packet.signal_, 0, 0};
    if (data)
    {
        tag.fields.id = data->id_;
        tag.fields.hops = data->hops_;
        const int extra = std::max(0, size - static_cast<int>(body->GetSize()));
        // A payload that has one of our protocol numbers would be mistaken for a header.
        const bool ambiguous = ip.GetProtocol() == IP_PROTOCOL_DATA || ip.GetProtocol() == IP_PROTOCOL_CONTROL;
        if (hop::DATA_HAS_FIELDS || extra > 0 || ambiguous)
        {
            const auto header = CreateHeader(hop::DATA_TYPE);
            header->Set(*data, extra, ip.GetProtocol());
            body->AddHeader(*header);
            ip.SetProtocol(IP_PROTOCOL_DATA);
        }
    }
    ip.SetPayloadSize(body->GetSize());
    if (Node::ChecksumEnabled())
        ip.EnableChecksum();
    body->AddPacketTag(tag);
    return {ip, body};
}

bool Framing::IsLaidOut(const IpPacket& ip) const
{
    UdpHeader udp;
    if (!wire || ip.header.GetProtocol() != IP_PROTOCOL_UDP || ip.header.GetFragmentOffset() != 0 ||
        !ip.header.IsLastFragment() || ip.body->GetSize() < udp.GetSerializedSize())
        return false;
    ip.body->PeekHeader(udp);
    return udp.GetDestinationPort() == wire->port();
}

std::vector<hop::Ref<hop::Packet_>> Framing::Decode(const IpPacket& ip) const
{
    hop::Bytes bytes(ip.body->GetSize());
    ip.body->CopyData(bytes.data(), bytes.size());
    bytes.erase(bytes.begin(), bytes.begin() + UdpHeader().GetSerializedSize());
    return wire->decode(bytes, subnet.NodeOf(ip.header.GetSource()), ip.header.GetTtl());
}

hop::Ref<hop::Datagram> Framing::DataIn(const IpPacket& ip) const
{
    const Ptr<Packet> body = ip.body->Copy();
    FrameTag tag;
    if (!body->RemovePacketTag(tag) || ip.header.GetProtocol() == IP_PROTOCOL_CONTROL || IsLaidOut(ip))
        return nullptr;
    const auto data = UnpackData(ip.header, body, nullptr, subnet);
    if (data)
    {
        data->id_ = tag.fields.id;
        data->hops_ = tag.fields.hops;
    }
    return data;
}

std::optional<Frame> Framing::Unpack(const IpPacket& ip) const
{
    FrameTag tag;
    if (!ip.body->PeekPacketTag(tag))
        return std::nullopt;
    if (tag.fields.layout != Format())
        RefuseFormat(tag, Format());
    hop::Ref<hop::Packet_> packet = DataIn(ip);
    if (ip.header.GetProtocol() == IP_PROTOCOL_CONTROL)
        packet = UnpackControl(ip.body->Copy());
    else if (IsLaidOut(ip))
        for (const auto& each : Decode(ip))
            packet = each;
    if (!packet)
        return std::nullopt;
    packet->sender_ = tag.fields.sender;
    packet->ttl_ = tag.fields.ttl;
    packet->signal_ = tag.fields.signal;
    return Frame{packet, tag.fields.from, tag.fields.to};
}

bool Framing::Concerns(const IpPacket& ip) const
{
    return IsFrame(ip.body) ||
           (wire && subnet.Has(ip.header.GetSource()) && (IsLaidOut(ip) || subnet.Has(ip.header.GetDestination())));
}

std::vector<Frame> Framing::Read(const IpPacket& ip, hop::Node from, hop::Node to, hop::Handlers& handlers) const
{
    const Ptr<Packet> body = ip.body->Copy();
    FrameTag tag;
    const bool isTagged = body->RemovePacketTag(tag);
    if (!wire)
    {
        const auto frame = Unpack(ip);
        return frame ? std::vector<Frame>{*frame} : std::vector<Frame>{};
    }
    // Variants understand each other's layouts, but not each other's header on data.
    if (isTagged && tag.fields.layout != Format() && (tag.fields.layout >= 0 || ip.header.GetProtocol() == IP_PROTOCOL_DATA))
        RefuseFormat(tag, Format());
    std::vector<Frame> frames;
    if (IsLaidOut(ip))
    {
        for (const auto& packet : Decode(ip))
            frames.push_back({packet, packet->sender_, to});
        return frames;
    }
    const auto data = UnpackData(ip.header, body, std::static_pointer_cast<hop::Packet_>(handlers.withDefaults("Data")), subnet);
    if (!data)
        return frames;
    // Other programs' nodes pass the tag on unchanged, and count their hops only in the IP header.
    const int passed = (isTagged ? IpTtl(tag.fields.ttl) : USUAL_TTL) - ip.header.GetTtl();
    data->ttl_ = isTagged ? tag.fields.ttl - passed : ip.header.GetTtl();
    data->hops_ = tag.fields.hops + std::max(0, passed);
    data->id_ = isTagged ? tag.fields.id : Fates::Get().NextId(data->source_);
    frames.push_back({data, from, to});
    return frames;
}

} // namespace ns3::hopstep_name
