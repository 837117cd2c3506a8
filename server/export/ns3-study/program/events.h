// Scheduling in the scenario's nanoseconds, and listening to ns-3's trace sources.

#ifndef HOPSTEP_EVENTS_H
#define HOPSTEP_EVENTS_H

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <functional>

namespace study
{

using namespace ns3;
using Work = std::function<void()>;

inline int64_t Now()
{
    return Simulator::Now().GetNanoSeconds();
}

inline void Do(Work work)
{
    work();
}

/** The event belongs to that node. */
inline void At(int64_t time, int node, Work work)
{
    Simulator::ScheduleWithContext(node, NanoSeconds(time - Now()), &Do, std::move(work));
}

/** A node that starts or reboots takes two more events of that instant until its rules run. This comes after them. */
inline void OnceSettledAt(int64_t time, int node, Work work)
{
    At(time, node, [=] { At(time, node, [=] { At(time, node, work); }); });
}

/** A trace source that has gone would leave a figure at zero without a word. */
template <class Source, class Sink>
void Listen(Source source, const std::string& name, Sink sink)
{
    NS_ABORT_MSG_UNLESS(source->TraceConnectWithoutContext(name, sink), "This ns-3 has no trace source " << name);
}

} // namespace study

#endif
