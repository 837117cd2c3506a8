// The figures of a run, with the names, definitions and units of `hopstep run --json`.

#ifndef HOPSTEP_FIGURES_H
#define HOPSTEP_FIGURES_H

#include "network.h"

namespace study
{

/** Times are in seconds, and bit rates in bits a second. */
struct Figures
{
    /** NaN stands for no value. */
    std::vector<std::pair<std::string, double>> values;
    Counts drops;

    double operator[](const std::string& name) const
    {
        return std::find_if(values.begin(), values.end(), [&](const auto& each) { return each.first == name; })->second;
    }
};

using Flows = std::vector<const FlowTally*>;

inline double Ratio(double part, double whole, double ofNothing = 0)
{
    return whole > 0 ? part / whole : ofNothing;
}

/** `of` is the flows' data or their ACKs. */
inline Figures FiguresOf(const Scenario& scenario, const Flows& flows, Tally FlowTally::*of = &FlowTally::data)
{
    Figures figures;
    std::vector<int64_t> delays;
    double sent = 0, dropped = 0, duplicates = 0, bytes = 0, hops = 0, routeLosses = 0;
    double delaySum = 0, changeSum = 0, changes = 0, longestGap = 0;
    for (const FlowTally* flow : flows)
    {
        const Tally& tally = flow->*of;
        sent += tally.sent;
        duplicates += tally.duplicates;
        bytes += tally.bytes;
        hops += tally.hops;
        routeLosses += tally.routeLosses;
        longestGap = std::max<double>(longestGap, tally.longestGap);
        for (const auto& [reason, count] : tally.drops)
        {
            figures.drops[reason] += count;
            dropped += count;
        }
        for (std::size_t index = 0; index < tally.delays.size(); index++)
        {
            delays.push_back(tally.delays[index]);
            delaySum += tally.delays[index];
            changes += index > 0;
            changeSum += index > 0 ? std::abs(tally.delays[index] - tally.delays[index - 1]) : 0;
        }
    }
    std::sort(delays.begin(), delays.end());
    const double delivered = delays.size();
    // By nearest rank.
    const auto percentile = [&](std::size_t percent) {
        return delays.empty() ? 0 : delays[(percent * delays.size() + 99) / 100 - 1] / 1e9;
    };
    figures.values = {
        {"sent", sent},
        {"delivered", delivered},
        {"dropped", dropped},
        {"held", sent - delivered - dropped},
        {"duplicates", duplicates},
        {"pdr", Ratio(delivered, sent)},
        {"meanDelay", std::round(Ratio(delaySum, delivered)) / 1e9},
        {"medianDelay", percentile(50)},
        {"p95Delay", percentile(95)},
        {"p99Delay", percentile(99)},
        {"jitter", std::round(Ratio(changeSum, changes)) / 1e9},
        {"longestGap", longestGap / 1e9},
        {"throughput", Ratio(8 * bytes, (scenario.duration - scenario.warmup) / 1e9)},
        {"meanHops", Ratio(hops, delivered)},
        {"routeLosses", routeLosses},
    };
    return figures;
}

inline Flows FlowsIn(const Network& network, bool onlyTcp = false)
{
    Flows flows;
    for (std::size_t index = 0; index < network.scenario.flows.size(); index++)
        if (!onlyTcp || network.scenario.flows[index].tcp.segment > 0)
            flows.push_back(&network.ledger.flows[index]);
    return flows;
}

inline Figures FiguresOf(const Network& network)
{
    Figures figures = FiguresOf(network.scenario, FlowsIn(network));
    double bytes = 0, deadNodes = 0;
    int64_t lifetime = network.scenario.duration;
    for (const FlowTally& flow : network.ledger.flows)
        bytes += flow.data.bytes;
    for (const Host& host : network.hosts)
        if (host.battery && host.battery->emptyAt != NEVER)
        {
            deadNodes++;
            lifetime = std::min(lifetime, host.battery->emptyAt);
        }
    const double controlPackets = network.ledger.controlPackets;
    const double controlBytes = network.ledger.controlBytes;
    figures.values.insert(figures.values.end(),
                          {
                              {"controlPackets", controlPackets},
                              {"controlBytes", controlBytes},
                              {"routingLoad", Ratio(controlPackets, figures["delivered"])},
                              {"routingLoadBytes", Ratio(controlBytes, bytes)},
                              {"energyUsed", network.chargeBefore - network.Charge()},
                              {"deadNodes", deadNodes},
                              {"lifetime", lifetime / 1e9},
                          });
    return figures;
}

/** Its drops are those of ACKs. */
inline Figures TcpFiguresOf(const Scenario& scenario, const Flows& flows)
{
    const auto sum = [&](auto member) {
        double total = 0;
        for (const FlowTally* flow : flows)
            total += flow->*member;
        return total;
    };
    double rates = 0, squares = 0, open = 0;
    for (const FlowTally* flow : flows)
    {
        const double rate = Ratio(flow->bytesInOrder, flow->openTime);
        rates += rate;
        squares += rate * rate;
        open += flow->openTime > 0;
    }
    const double none = std::numeric_limits<double>::quiet_NaN();
    Figures figures = FiguresOf(scenario, flows, &FlowTally::acks);
    figures.values = {
        {"goodput", Ratio(8 * sum(&FlowTally::bytesInOrder), (scenario.duration - scenario.warmup) / 1e9)},
        {"retransmissions", sum(&FlowTally::retransmissions)},
        {"timeouts", sum(&FlowTally::timeouts)},
        {"roundTrip", std::round(Ratio(sum(&FlowTally::roundTripSum), sum(&FlowTally::roundTrips), none)) / 1e9},
        {"congestionWindow", Ratio(sum(&FlowTally::windowSum), sum(&FlowTally::openTime), none)},
        {"fairness", Ratio(rates * rates, open * squares, none)},
        {"transfers", sum(&FlowTally::transfers)},
        {"transferTime", std::round(Ratio(sum(&FlowTally::transferTimeSum), sum(&FlowTally::transfers), none)) / 1e9},
        {"acksSent", figures["sent"]},
        {"acksDelivered", figures["delivered"]},
        {"acksDropped", figures["dropped"]},
        {"acksHeld", figures["held"]},
    };
    return figures;
}

} // namespace study

#endif
