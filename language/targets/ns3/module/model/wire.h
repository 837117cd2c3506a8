// Fields as bytes. The module's README describes the format.

#ifndef HOPSTEP_NAME_WIRE_H
#define HOPSTEP_NAME_WIRE_H

#include "hopstep-name-values.h"

#include <cstdint>

namespace ns3::hopstep_name::hop
{

using Bytes = std::vector<std::uint8_t>;

class Encoder
{
  public:
    Bytes bytes;

    void whole(double value);
    void real(double value);
    /** Zero takes no bytes. Any other follows two bytes with which no finite number begins. */
    void height(double value);
    void flag(bool value);

    template <class T, class F>
    void list(const List<T>& items, F write)
    {
        whole(op::length(items));
        for (const T& each : items)
            write(each);
    }

    template <class T, class F>
    void optional(const Optional<T>& value, F write)
    {
        flag(value.has_value());
        if (value)
            write(*value);
    }
};

/** What a Decoder throws at bytes that no Encoder writes. */
struct Malformed
{
};

/** Refuses a set that has an item twice. */
template <class T>
List<T> asSet(const List<T>& items)
{
    List<T> sorted = items;
    std::sort(sorted.begin(), sorted.end());
    if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end())
        throw Malformed();
    return items;
}

class Decoder
{
  public:
    explicit Decoder(Bytes bytes);

    double whole();
    double real();
    double height();
    bool flag();
    /** A whole number from 0 to below `count`. */
    int choice(std::size_t count);
    double node();
    /** Reads the rest, which must be zeros. */
    void padding();
    /** Nothing may be left. */
    void finish() const;

    template <class F>
    auto list(F read)
    {
        List<decltype(read())> items;
        for (int left = count(); left > 0; left--)
            items.push_back(read());
        return items;
    }

    template <class F>
    auto optional(F read) -> Optional<decltype(read())>
    {
        if (!flag())
            return std::nullopt;
        return read();
    }

  private:
    std::uint8_t byte();
    int count();

    Bytes m_bytes;
    std::size_t m_next = 0;
    /** Records without fields take no bytes, so the length alone does not bound the items. */
    std::size_t m_itemsLeft = MOST_ITEMS;
};

} // namespace ns3::hopstep_name::hop

#endif
