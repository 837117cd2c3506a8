#include "hopstep-name-datagrams.h"

namespace ns3::hopstep_name::hop
{

/** A packet that has been read, and the bytes that have come for it under each tag. */
struct Wire::Reading
{
    const MessageFormat* format;
    Ref<Packet_> packet;
    List<int> also = {};
    std::map<int, Bytes> pieces = {};
};

static void writeBlock(BitWriter& out, const Rows& rows, Message& message)
{
    out.begin();
    rows.write(out, message);
    out.end();
}

static void readBlock(BitReader& in, const Rows& rows, Message& message)
{
    in.begin();
    rows.read(in, message);
    in.end();
}

Wire::Wire(const WireFormat& format, Handlers& handlers, Addresses addresses)
    : m_format(format),
      m_handlers(handlers),
      m_addresses(addresses),
      m_values(handlers.wireValues())
{
}

Int Wire::port() const
{
    return m_values[m_format.port];
}

const MessageFormat& Wire::formatOf(int packet) const
{
    for (const MessageFormat& format : m_format.messages)
        if (format.packet == packet)
            return format;
    throw Fault("only a routing packet has a layout");
}

Int Wire::ttlOf(const Packet_& packet) const
{
    const int ttl = formatOf(packet.type()).ttl;
    return ttl < 0 ? packet.ttl_ : m_values[ttl];
}

const MessageFormat* Wire::layoutAt(const BitReader& in, const Message& message) const
{
    for (const MessageFormat& format : m_format.messages)
        if (format.rows.begins && format.rows.begins(in, message))
            return &format;
    return nullptr;
}

Bytes Wire::encode(const Packet_& packet, Node sender) const
{
    const MessageFormat& format = formatOf(packet.type());
    Message message{m_handlers, m_values, sender, packet.clone()};
    for (const auto& [name, field] : format.shared(*message.packet))
        message.shared[name] = *field;
    BitWriter out(m_addresses);
    out.begin();
    if (m_format.header.write)
        m_format.header.write(out, message);
    const std::size_t start = out.bytes.size();
    if (format.rows.write)
        writeBlock(out, format.rows, message);
    for (const Carried& carried : format.carried)
        writeCarried(out, format, carried, message);
    out.end();

    const Bytes body(out.bytes.begin() + start, out.bytes.end());
    const MessageFormat* read = layoutAt(BitReader(body, m_addresses), message);
    if (read && read != &format)
        throw Fault("this " + std::string(format.name) + " would be read as " + std::string(read->name));
    return out.bytes;
}

void Wire::writeCarried(BitWriter& out, const MessageFormat& format, const Carried& carried, Message& message) const
{
    Encoder fields;
    carried.encode(*message.packet, fields);
    const std::size_t size = fields.bytes.size();
    const std::size_t room = format.rows.write ? m_format.room : size + 1;
    message.type = carried.type;
    for (std::size_t at = 0; at == 0 || at < size; at += room)
    {
        message.carried.assign(fields.bytes.begin() + at, fields.bytes.begin() + std::min(size, at + room));
        for (const int byte : {carried.tag, carried.tag >> 8})
            message.carried.insert(message.carried.begin(), static_cast<std::uint8_t>(byte));
        writeBlock(out, format.rows.write ? m_format.extension : m_format.other, message);
    }
}

// Only a header can have several messages after it. Each may be followed by extensions.
List<Wire::Reading> Wire::readMessages(BitReader& in, Node sender) const
{
    const bool hasHeader = m_format.header.read;
    const Rows& extension = m_format.extension;
    List<Reading> readings;
    bool isKnown = false;
    for (bool isFirst = true; isFirst || in.hasMore(); isFirst = false)
    {
        Message message{m_handlers, m_values, sender};
        if (const MessageFormat* format = isFirst || hasHeader ? layoutAt(in, message) : nullptr)
        {
            readBlock(in, format->rows, message);
            readings.push_back({format, message.packet, message.also});
            isKnown = true;
            continue;
        }
        const bool isExtension = !isFirst && (!hasHeader || (extension.begins && extension.begins(in, message)));
        const Rows& form = isExtension ? extension : m_format.other;
        if (!form.read)
            throw Malformed();
        const bool isOurs = form.begins(in, message);
        readBlock(in, form, message);
        const Bytes& carried = message.carried;
        const int tag = isOurs && carried.size() >= 2 ? carried[0] << 8 | carried[1] : -1;
        if (!isExtension)
        {
            const auto format = std::find_if(m_format.messages.begin(), m_format.messages.end(), [&](const auto& each) {
                return !each.rows.read && each.carried[0].tag == tag;
            });
            isKnown = format != m_format.messages.end();
            if (isKnown)
                readings.push_back({&*format, blankPacket(format->packet)});
            else if (!hasHeader)
                throw Malformed();
        }
        if (isKnown && tag >= 0)
        {
            Bytes& pieces = readings.back().pieces[tag];
            pieces.insert(pieces.end(), carried.begin() + 2, carried.end());
        }
    }
    return readings;
}

List<Ref<Packet_>> Wire::decode(const Bytes& bytes, Node sender, Int ttl) const
try
{
    BitReader in(bytes, m_addresses);
    Message header{m_handlers, m_values, sender};
    in.begin();
    if (m_format.header.read)
        m_format.header.read(in, header);
    List<Ref<Packet_>> packets;
    for (Reading& reading : readMessages(in, sender))
    {
        for (const auto& [name, field] : reading.format->shared(*reading.packet))
            *field = header.shared[name];
        for (const Carried& carried : reading.format->carried)
        {
            if (!reading.pieces.count(carried.tag))
                continue;
            Decoder fields(reading.pieces[carried.tag]);
            carried.decode(*reading.packet, fields);
            fields.finish();
        }
        for (const int type : reading.also)
        {
            const auto made = std::static_pointer_cast<Packet_>(m_handlers.withDefaults(formatOf(type).name));
            packets.push_back(made ? made : blankPacket(type));
        }
        packets.push_back(reading.packet);
    }
    in.end();
    if (in.hasMore())
        throw Malformed();
    for (const auto& packet : packets)
    {
        packet->sender_ = sender;
        packet->ttl_ = ttl;
    }
    return packets;
}
catch (const Malformed&)
{
    return {};
}

} // namespace ns3::hopstep_name::hop
