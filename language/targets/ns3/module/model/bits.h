// Numbers as bits in network order, in blocks that can state their own length.

#ifndef HOPSTEP_NAME_BITS_H
#define HOPSTEP_NAME_BITS_H

#include "hopstep-name-wire.h"

namespace ns3::hopstep_name::hop
{

/** How one value becomes bits. */
struct Coding
{
    enum Form
    {
        Unsigned,
        Signed,
        Float,
        Address,
        Exponent
    };

    Form form;
    int bits;
    /** What a step of one stands for. */
    double unit = 1;
    /** In the form Exponent: how many of the last bits hold a power of two. */
    int exponent = 0;
};

/** Node n has the IPv4 address `first + n`. */
struct Addresses
{
    double first;
    double count;
};

/** Throws a Fault at a value that does not fit. */
class BitWriter
{
  public:
    explicit BitWriter(Addresses addresses);

    Bytes bytes;

    void put(double value, const Coding& coding, Text name);
    void zeros(int bits);
    void raw(const Bytes& more);

    void begin();
    /** Leaves room for the length in bytes of the innermost block, or of the rest of it. */
    void length(int bits, bool ofRest);
    void end();

  private:
    struct Block
    {
        std::size_t start;
        std::size_t lengthAt = 0;
        int lengthBits = 0;
    };

    void putAt(std::size_t start, double value, const Coding& coding, Text name);

    Addresses m_addresses;
    std::size_t m_at = 0;
    List<Block> m_blocks;
};

/** Throws Malformed at bytes that do not fit. */
class BitReader
{
  public:
    BitReader(const Bytes& bytes, Addresses addresses);

    double real(const Coding& coding);
    double whole(const Coding& coding);
    /** A whole number from 0 to below `count`. */
    int choice(const Coding& coding, std::size_t count);
    void expect(double value, const Coding& coding);
    /** Returns whether any of the bits is set. */
    bool skip(int bits);
    Bytes rest();

    // These look ahead by `offset` bits, and read nothing.
    bool has(int offset, double value, const Coding& coding) const;
    bool hasBetween(int offset, int bits, std::uint64_t first, std::uint64_t last) const;
    bool hasMore() const;

    void begin();
    void length(int bits, bool ofRest);
    void end();

    /** Without a count, the items end with the block. */
    template <class F>
    auto list(Optional<Int> count, F read)
    {
        List<decltype(read())> items;
        while (count ? items.size() < *count : hasMore())
        {
            if (items.size() == MOST_ITEMS)
                throw Malformed();
            begin();
            items.push_back(read());
            end();
        }
        return items;
    }

  private:
    struct Block
    {
        std::size_t start;
        std::size_t outerEnd;
        bool hasLength = false;
    };

    Optional<std::uint64_t> peek(int offset, int bits) const;
    std::uint64_t take(int bits);

    const Bytes& m_bytes;
    Addresses m_addresses;
    std::size_t m_at = 0;
    std::size_t m_end;
    List<Block> m_blocks;
};

} // namespace ns3::hopstep_name::hop

#endif
