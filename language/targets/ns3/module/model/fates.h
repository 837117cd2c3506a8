#ifndef HOPSTEP_NAME_FATES_H
#define HOPSTEP_NAME_FATES_H

#include "hopstep-name-host.h"

namespace ns3::hopstep_name
{

/**
 * Tells a lost data packet from a lost copy. A frame whose acknowledgement is lost leaves a copy behind,
 * and FlowMonitor ignores a packet after its first drop. So IP hears of a drop only after a second in
 * which no other copy has moved, and only if none was delivered or waits in a buffer.
 */
class Fates
{
  public:
    /** One for the whole simulation. */
    static Fates& Get();

    /** Counts each source's packets from 0. */
    hop::Int NextId(hop::Node source);
    /** `buffered` is the change in the number of copies that wait in buffers. */
    void Moved(const hop::Datagram& data, int buffered = 0);
    void Delivered(const hop::Datagram& data);
    void Dropped(const hop::Datagram& data, std::function<void()> report);

  private:
    struct Fate
    {
        uint32_t moves = 0;
        int16_t buffered = 0;
        bool isSettled = false;
    };

    Fate& Of(hop::Node source, hop::Int id);
    void Judge(hop::Node source, hop::Int id, uint32_t moves, std::function<void()> report);

    std::map<hop::Node, std::vector<Fate>> m_fates;
};

} // namespace ns3::hopstep_name

#endif
