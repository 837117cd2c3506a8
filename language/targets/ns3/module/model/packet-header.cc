#include "hopstep-name-packet-header.h"

#include <ostream>

namespace ns3::hopstep_name
{

/** The lead byte and the length. */
static constexpr uint32_t PREFIX_SIZE = 3;

TypeId PacketHeader::GetTypeId()
{
    static TypeId id = TypeId("ns3::hopstep_name::PacketHeader").SetParent<Header>().SetGroupName("HopstepName");
    return id;
}

PacketHeader::PacketHeader(int type)
    : m_type(type)
{
}

void PacketHeader::Set(const hop::Packet_& packet, uint32_t size, uint8_t transport)
{
    if (packet.type() != m_type)
        throw hop::Fault("this header is for another type of packet");
    hop::Encoder out;
    packet.encode(out);
    const std::size_t length = std::max<std::size_t>(size, PREFIX_SIZE + out.bytes.size());
    if (length > hop::LARGEST_PACKET)
        throw hop::Fault("the packet's fields take " + std::to_string(length) + "B, which no packet can hold");
    m_body = std::move(out.bytes);
    m_body.resize(length - PREFIX_SIZE);
    m_lead = m_type == hop::DATA_TYPE ? transport : m_type;
    m_packet = packet.clone();
}

hop::Ref<hop::Packet_> PacketHeader::Get() const
{
    return m_packet;
}

uint8_t PacketHeader::GetTransport() const
{
    return m_lead;
}

uint32_t PacketHeader::GetSerializedSize() const
{
    return PREFIX_SIZE + m_body.size();
}

void PacketHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(m_lead);
    start.WriteHtonU16(GetSerializedSize());
    for (const uint8_t byte : m_body)
        start.WriteU8(byte);
}

uint32_t PacketHeader::Deserialize(Buffer::Iterator start)
{
    m_packet = nullptr;
    const uint32_t available = start.GetRemainingSize();
    if (available < PREFIX_SIZE)
        return 0;
    m_lead = start.ReadU8();
    const uint32_t length = start.ReadNtohU16();
    if (length < PREFIX_SIZE || length > available)
        return 0;
    // Only data has something after its header.
    if (m_type != hop::DATA_TYPE && (m_lead != m_type || length < available))
        return 0;
    m_body.resize(length - PREFIX_SIZE);
    for (uint8_t& byte : m_body)
        byte = start.ReadU8();
    try
    {
        const hop::Ref<hop::Packet_> packet = hop::blankPacket(m_type);
        hop::Decoder in(m_body);
        packet->decode(in);
        in.padding();
        m_packet = packet;
        return length;
    }
    catch (const hop::Malformed&)
    {
        return 0;
    }
}

void PacketHeader::Print(std::ostream& os) const
{
    os << (m_packet ? m_packet->text() : "invalid");
}

} // namespace ns3::hopstep_name
