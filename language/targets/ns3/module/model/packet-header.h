#ifndef HOPSTEP_NAME_PACKET_HEADER_H
#define HOPSTEP_NAME_PACKET_HEADER_H

#include "hopstep-name-host.h"

#include "ns3/header.h"

namespace ns3::hopstep_name
{

/** What the headers of all packet types share: a lead byte, a length, the fields, and padding. */
class PacketHeader : public Header
{
  public:
    static TypeId GetTypeId();

    /**
     * Takes a packet of this header's type, and pads it to `size` bytes. `transport` is the IP protocol
     * of the payload that follows a data header.
     */
    void Set(const hop::Packet_& packet, uint32_t size, uint8_t transport = 0);
    /** Null while the header is empty, and after Deserialize has refused its input. */
    hop::Ref<hop::Packet_> Get() const;
    uint8_t GetTransport() const;

    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /** Returns 0 for input that is truncated, oversized or malformed. */
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  protected:
    explicit PacketHeader(int type);

  private:
    int m_type;
    uint8_t m_lead = 0;
    hop::Bytes m_body;
    hop::Ref<hop::Packet_> m_packet;
};

/** An empty header; null if there is no such packet type. */
std::unique_ptr<PacketHeader> CreateHeader(int type);

} // namespace ns3::hopstep_name

#endif
