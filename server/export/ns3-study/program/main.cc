#include "report.h"

#include "ns3/command-line.h"
#include "ns3/rng-seed-manager.h"

#include <iostream>

namespace study
{

/** The scenario's notes, and what only this version of ns-3 cannot match. */
static Texts NotesOn(const Scenario& scenario)
{
    Texts notes = scenario.notes;
    if (HasOneRetryLimit() && scenario.radio.longestWithoutRts < 2346)
        notes.push_back("This ns-3 has one retry limit, so 'shortRetries' counts for all frames, and 'longRetries' for none.");
    return notes;
}

static json::Fields PositionsIn(const Network& network)
{
    json::Fields positions;
    for (const Host& host : network.hosts)
    {
        const Vector place = host.node->GetObject<MobilityModel>()->GetPosition();
        positions.emplace_back(network.scenario.stations[host.node->GetId()].name,
                               json::List({Number(place.x), Number(place.y), Number(place.z)}));
    }
    return positions;
}

static int Main(int argc, char* argv[])
{
    const Scenario scenario = Exported();
    RngSeedManager::SetRun(scenario.seed);
    SetWifiDefaults(scenario);

    bool asJson = false;
    double positionsAt = -1;
    CommandLine options(__FILE__);
    options.Usage("Runs the Hopstep scenario " + text::Harmless(scenario.name) + ", and prints its figures.");
    options.AddValue("json", "Print the figures as one JSON object", asJson);
    options.AddValue("positionsAt", "Also print where the nodes are at this second", positionsAt);
    options.Parse(argc, argv);
    if (positionsAt > scenario.duration / 1e9)
    {
        std::cerr << "--positionsAt is after the end of the run.\n";
        return 2;
    }

    Texts notes;
    for (const std::string& note : NotesOn(scenario))
    {
        std::cerr << "note: " << text::Harmless(note) << "\n";
        notes.push_back(json::Of(note));
    }
    Network network(scenario);
    json::Fields positions;
    if (positionsAt >= 0)
        OnceSettledAt(std::llround(1e9 * positionsAt), 0, [&] { positions = PositionsIn(network); });
    network.Run();

    if (asJson)
    {
        json::Fields results = json::Results(network);
        results.emplace_back("run", json::Of(static_cast<double>(RngSeedManager::GetRun())));
        results.emplace_back("notes", json::List(notes));
        if (!positions.empty())
            results.emplace_back("positions", json::Of(positions));
        std::cout << json::Of(results) << "\n";
    }
    else
    {
        text::Summary(std::cout, network);
        for (const auto& [node, place] : positions)
            text::Row(std::cout, "position", node + " " + place);
    }
    const bool isWritten = std::cout.flush().good();
    Simulator::Destroy();
    return isWritten ? 0 : 2;
}

} // namespace study

int main(int argc, char* argv[])
{
    return study::Main(argc, argv);
}
