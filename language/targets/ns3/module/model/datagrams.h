// Packets as the UDP payloads that the protocol's layouts describe, and back. It needs nothing of ns-3.

#ifndef HOPSTEP_NAME_DATAGRAMS_H
#define HOPSTEP_NAME_DATAGRAMS_H

#include "hopstep-name-bits.h"
#include "hopstep-name-host.h"

namespace ns3::hopstep_name::hop
{

/** What the code of one layout or form works on. */
struct Message
{
    Handlers& handlers;
    /** Those of `Handlers::wireValues`. */
    const List<double>& values;
    Node sender;
    Ref<Packet_> packet = nullptr;
    /** The header's fields. */
    std::map<Text, Int> shared = {};
    /** A form's `type` and `fields`. */
    int type = 0;
    Bytes carried = {};
    /** The types of packet that the message also counts as. */
    List<int> also = {};
};

/** The code of a layout or form. All three are null where there is none. */
struct Rows
{
    /** Whether the constants and the type that have a fixed place are there. */
    bool (*begins)(const BitReader&, const Message&) = nullptr;
    void (*write)(BitWriter&, Message&) = nullptr;
    void (*read)(BitReader&, Message&) = nullptr;
};

/** Fields that no layout places. They travel in a form's `fields`, after the tag that tells what they are. */
struct Carried
{
    int tag;
    int type;
    void (*encode)(const Packet_&, Encoder&);
    void (*decode)(Packet_&, Decoder&);
};

struct MessageFormat
{
    int packet;
    Text name;
    /** A place among the values, or -1. */
    int ttl;
    /** Without rows, the packet travels in the form `other`, and has one `carried` with all its fields. */
    Rows rows;
    List<Carried> carried;
    /** The packet's fields that stand in the header. */
    std::map<Text, Int*> (*shared)(Packet_&);
};

struct WireFormat
{
    /** A place among the values. */
    int port;
    Rows header;
    Rows other;
    Rows extension;
    /** The most bytes that one extension holds after its tag. */
    std::size_t room;
    /** In the order in which they are tried. */
    List<MessageFormat> messages;
};

/** Generated. Null if the protocol declares no `wire`. */
const WireFormat* wireFormat();

class Wire
{
  public:
    Wire(const WireFormat& format, Handlers& handlers, Addresses addresses);

    Int port() const;
    /** For the IP header. */
    Int ttlOf(const Packet_& packet) const;
    /** Throws a Fault at a value that does not fit. */
    Bytes encode(const Packet_& packet, Node sender) const;
    /** Empty for bytes that are malformed. Messages of unknown types are left out. */
    List<Ref<Packet_>> decode(const Bytes& bytes, Node sender, Int ttl) const;

  private:
    struct Reading;

    const MessageFormat& formatOf(int packet) const;
    const MessageFormat* layoutAt(const BitReader& in, const Message& message) const;
    void writeCarried(BitWriter& out, const MessageFormat& format, const Carried& carried, Message& message) const;
    List<Reading> readMessages(BitReader& in, Node sender) const;

    const WireFormat& m_format;
    Handlers& m_handlers;
    Addresses m_addresses;
    List<double> m_values;
};

/** A record in which the fields that variants add have their defaults. */
template <class T>
Ref<T> withDefaults(const Message& message, Text record)
{
    const auto made = std::static_pointer_cast<T>(message.handlers.withDefaults(record));
    return made ? made : Ref<T>(new T());
}

} // namespace ns3::hopstep_name::hop

#endif
