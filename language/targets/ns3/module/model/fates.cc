#include "hopstep-name-fates.h"

#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"

namespace ns3::hopstep_name
{

Fates& Fates::Get()
{
    return *SimulationSingleton<Fates>::Get();
}

hop::Int Fates::NextId(hop::Node source)
{
    m_fates[source].emplace_back();
    return m_fates[source].size() - 1;
}

Fates::Fate& Fates::Of(hop::Node source, hop::Int id)
{
    std::vector<Fate>& fates = m_fates[source];
    const auto place = static_cast<std::size_t>(id);
    // The source may run another module, which counts for itself.
    fates.resize(std::max(fates.size(), place + 1));
    return fates[place];
}

void Fates::Moved(const hop::Datagram& data, int buffered)
{
    Fate& fate = Of(data.source_, data.id_);
    fate.moves++;
    fate.buffered += buffered;
}

void Fates::Delivered(const hop::Datagram& data)
{
    Of(data.source_, data.id_).isSettled = true;
}

void Fates::Dropped(const hop::Datagram& data, std::function<void()> report)
{
    const uint32_t moves = ++Of(data.source_, data.id_).moves;
    Simulator::Schedule(Seconds(1), &Fates::Judge, this, data.source_, data.id_, moves, report);
}

void Fates::Judge(hop::Node source, hop::Int id, uint32_t moves, std::function<void()> report)
{
    Fate& fate = Of(source, id);
    if (fate.isSettled || fate.buffered > 0 || fate.moves != moves)
        return;
    fate.isSettled = true;
    report();
}

} // namespace ns3::hopstep_name
