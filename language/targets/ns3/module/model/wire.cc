#include "hopstep-name-wire.h"

#include <cstring>

namespace ns3::hopstep_name::hop
{

void Encoder::whole(double value)
{
    const auto magnitude = static_cast<std::uint64_t>(std::fabs(op::whole(value)));
    std::uint64_t rest = value < 0 ? 2 * magnitude - 1 : 2 * magnitude;
    for (; rest >= 0x80; rest >>= 7)
        bytes.push_back(static_cast<std::uint8_t>(rest | 0x80));
    bytes.push_back(static_cast<std::uint8_t>(rest));
}

void Encoder::real(double value)
{
    std::uint64_t bits;
    value = op::finite(value) + 0.0;
    std::memcpy(&bits, &value, sizeof bits);
    for (int shift = 56; shift >= 0; shift -= 8)
        bytes.push_back(static_cast<std::uint8_t>(bits >> shift));
}

void Encoder::height(double value)
{
    if (value == 0)
        return;
    bytes.push_back(0xff);
    bytes.push_back(0xff);
    real(value);
}

void Encoder::flag(bool value)
{
    bytes.push_back(value);
}

Decoder::Decoder(Bytes bytes)
    : m_bytes(std::move(bytes))
{
}

std::uint8_t Decoder::byte()
{
    if (m_next == m_bytes.size())
        throw Malformed();
    return m_bytes[m_next++];
}

double Decoder::whole()
{
    std::uint64_t bits = 0;
    for (int shift = 0; shift < 56; shift += 7)
    {
        const std::uint64_t next = byte();
        bits |= (next & 0x7f) << shift;
        if (next >= 0x80)
            continue;
        const auto magnitude = static_cast<double>((bits + 1) / 2);
        if (magnitude >= 0x1p53)
            break;
        return bits % 2 ? -magnitude : magnitude;
    }
    throw Malformed();
}

double Decoder::height()
{
    if (m_bytes.size() - m_next < 2 || m_bytes[m_next] != 0xff || m_bytes[m_next + 1] != 0xff)
        return 0;
    m_next += 2;
    return real();
}

double Decoder::real()
{
    std::uint64_t bits = 0;
    for (int index = 0; index < 8; index++)
        bits = bits << 8 | byte();
    double value;
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isfinite(value))
        throw Malformed();
    return value;
}

bool Decoder::flag()
{
    const std::uint8_t value = byte();
    if (value > 1)
        throw Malformed();
    return value;
}

int Decoder::choice(std::size_t count)
{
    const double value = whole();
    if (value < 0 || value >= count)
        throw Malformed();
    return static_cast<int>(value);
}

double Decoder::node()
{
    const double value = whole();
    if (value < -1 || value >= 0x1p32)
        throw Malformed();
    return value;
}

void Decoder::finish() const
{
    if (m_next < m_bytes.size())
        throw Malformed();
}

int Decoder::count()
{
    const int items = choice(m_itemsLeft + 1);
    m_itemsLeft -= items;
    return items;
}

void Decoder::padding()
{
    while (m_next < m_bytes.size())
        if (byte() != 0)
            throw Malformed();
}

} // namespace ns3::hopstep_name::hop
