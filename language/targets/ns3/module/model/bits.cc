#include "hopstep-name-bits.h"

#include <cstring>

namespace ns3::hopstep_name::hop
{

using Code = std::uint64_t;

static Code lowBits(Code code, int bits)
{
    return bits == 64 ? code : code & ((Code(1) << bits) - 1);
}

/** A value is unit * (1 + mantissa / steps) * 2^power. It is rounded up, so that a time never ends early. */
static Optional<Code> exponentCode(double value, const Coding& coding)
{
    const double steps = std::ldexp(1, coding.bits - coding.exponent);
    for (int power = 0; value >= 0 && power < 1 << coding.exponent; power++)
    {
        const double least = std::ldexp(coding.unit, power);
        const double mantissa = std::max(0.0, std::ceil((value - least) * steps / least));
        if (mantissa < steps)
            return static_cast<Code>(mantissa) << coding.exponent | power;
    }
    return std::nullopt;
}

static Optional<Code> floatCode(double value, int bits)
{
    Code wide;
    std::uint32_t narrow;
    const float single = static_cast<float>(value);
    std::memcpy(&wide, &value, sizeof wide);
    std::memcpy(&narrow, &single, sizeof narrow);
    if (bits == 32 && !std::isfinite(single))
        return std::nullopt;
    return bits == 64 ? wide : narrow;
}

static Optional<Code> codeOf(double value, const Coding& coding, Addresses addresses)
{
    if (coding.form == Coding::Float)
        return floatCode(value + 0.0, coding.bits);
    if (coding.form == Coding::Exponent)
        return exponentCode(value, coding);
    if (coding.form == Coding::Address && value < 0)
        return std::nullopt;
    const double exact = coding.form == Coding::Address ? value + addresses.first : value / coding.unit;
    if (!(std::fabs(exact) < 0x1p53))
        return std::nullopt;
    const double steps = op::round(exact);
    const double least = coding.form == Coding::Signed ? -std::ldexp(1, coding.bits - 1) : 0;
    if (steps < least || steps >= least + std::ldexp(1, coding.bits))
        return std::nullopt;
    return lowBits(static_cast<Code>(static_cast<std::int64_t>(steps)), coding.bits);
}

BitWriter::BitWriter(Addresses addresses)
    : m_addresses(addresses)
{
}

void BitWriter::putAt(std::size_t start, double value, const Coding& coding, Text name)
{
    const auto code = codeOf(value, coding, m_addresses);
    if (!code)
        throw Fault(std::string(name) + " is " + show::real(value) + ", which its " + std::to_string(coding.bits) +
                    " bits cannot hold");
    for (int bit = coding.bits - 1; bit >= 0; bit--, start++)
        bytes[start / 8] |= (*code >> bit & 1) << (7 - start % 8);
}

void BitWriter::put(double value, const Coding& coding, Text name)
{
    zeros(coding.bits);
    putAt(m_at - coding.bits, value, coding, name);
}

void BitWriter::zeros(int bits)
{
    m_at += bits;
    bytes.resize((m_at + 7) / 8);
}

void BitWriter::raw(const Bytes& more)
{
    bytes.insert(bytes.end(), more.begin(), more.end());
    m_at += 8 * more.size();
}

void BitWriter::begin()
{
    m_blocks.push_back({m_at});
}

void BitWriter::length(int bits, bool ofRest)
{
    Block& block = m_blocks.back();
    block = {ofRest ? m_at + bits : block.start, m_at, bits};
    zeros(bits);
}

void BitWriter::end()
{
    const Block block = m_blocks.back();
    m_blocks.pop_back();
    if (block.lengthBits > 0)
        putAt(block.lengthAt, (m_at - block.start) / 8, {Coding::Unsigned, block.lengthBits}, "a length");
}

BitReader::BitReader(const Bytes& bytes, Addresses addresses)
    : m_bytes(bytes),
      m_addresses(addresses),
      m_end(8 * bytes.size())
{
}

Optional<Code> BitReader::peek(int offset, int bits) const
{
    if (m_at + offset + bits > m_end)
        return std::nullopt;
    Code code = 0;
    for (std::size_t at = m_at + offset; bits > 0; bits--, at++)
        code = code << 1 | (m_bytes[at / 8] >> (7 - at % 8) & 1);
    return code;
}

Code BitReader::take(int bits)
{
    const auto code = peek(0, bits);
    if (!code)
        throw Malformed();
    m_at += bits;
    return *code;
}

double BitReader::real(const Coding& coding)
{
    const Code code = take(coding.bits);
    double value = static_cast<double>(code) * coding.unit;
    if (coding.form == Coding::Signed && code >> (coding.bits - 1))
        value = -static_cast<double>(lowBits(~code + 1, coding.bits)) * coding.unit;
    else if (coding.form == Coding::Address)
        value -= m_addresses.first;
    else if (coding.form == Coding::Exponent)
    {
        const double least = std::ldexp(coding.unit, static_cast<int>(lowBits(code, coding.exponent)));
        value = least + std::ldexp(least * static_cast<double>(code >> coding.exponent), coding.exponent - coding.bits);
    }
    else if (coding.form == Coding::Float && coding.bits == 64)
        std::memcpy(&value, &code, sizeof value);
    else if (coding.form == Coding::Float)
    {
        const auto narrow = static_cast<std::uint32_t>(code);
        float single;
        std::memcpy(&single, &narrow, sizeof single);
        value = single;
    }
    if (!std::isfinite(value) || (coding.form == Coding::Address && (value < 0 || value >= m_addresses.count)))
        throw Malformed();
    return value + 0.0;
}

double BitReader::whole(const Coding& coding)
{
    const double value = real(coding);
    if (std::fabs(value) >= 0x1p53)
        throw Malformed();
    return op::round(value);
}

int BitReader::choice(const Coding& coding, std::size_t count)
{
    const Code code = take(coding.bits);
    if (code >= count)
        throw Malformed();
    return static_cast<int>(code);
}

void BitReader::expect(double value, const Coding& coding)
{
    if (take(coding.bits) != codeOf(value, coding, m_addresses))
        throw Malformed();
}

bool BitReader::skip(int bits)
{
    return take(bits) != 0;
}

Bytes BitReader::rest()
{
    const Bytes rest(m_bytes.begin() + m_at / 8, m_bytes.begin() + m_end / 8);
    m_at = m_end;
    return rest;
}

bool BitReader::has(int offset, double value, const Coding& coding) const
{
    const auto code = peek(offset, coding.bits);
    return code && code == codeOf(value, coding, m_addresses);
}

bool BitReader::hasBetween(int offset, int bits, Code first, Code last) const
{
    const auto code = peek(offset, bits);
    return code && *code >= first && *code <= last;
}

bool BitReader::hasMore() const
{
    return m_at < m_end;
}

void BitReader::begin()
{
    m_blocks.push_back({m_at, m_end});
}

void BitReader::length(int bits, bool ofRest)
{
    const Code bytes = take(bits);
    const Code end = (ofRest ? m_at : m_blocks.back().start) + 8 * bytes;
    if (end > m_end || end < m_at)
        throw Malformed();
    m_end = end;
    m_blocks.back().hasLength = true;
}

void BitReader::end()
{
    if (m_blocks.back().hasLength && hasMore())
        throw Malformed();
    m_end = m_blocks.back().outerEnd;
    m_blocks.pop_back();
}

} // namespace ns3::hopstep_name::hop
