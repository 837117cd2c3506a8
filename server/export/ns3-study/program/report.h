// Writes the figures as `hopstep run` does, as text or as JSON.

#ifndef HOPSTEP_REPORT_H
#define HOPSTEP_REPORT_H

#include "figures.h"

#include <iomanip>
#include <sstream>

namespace study
{

using Texts = std::vector<std::string>;

inline std::string Join(const Texts& parts, const std::string& between)
{
    std::string text;
    for (std::size_t index = 0; index < parts.size(); index++)
        text += (index > 0 ? between : "") + parts[index];
    return text;
}

inline std::string Number(double value, int digits = 15)
{
    std::ostringstream out;
    out << std::setprecision(digits) << value;
    return out.str();
}

namespace json
{

using Fields = std::vector<std::pair<std::string, std::string>>;

inline std::string Of(const std::string& text)
{
    std::ostringstream out;
    out << '"' << std::hex << std::setfill('0');
    for (const unsigned char character : text)
        if (character < ' ' || character == '"' || character == '\\')
            out << "\\u" << std::setw(4) << static_cast<int>(character);
        else
            out << character;
    return out.str() + '"';
}

inline std::string Of(double value)
{
    return std::isnan(value) ? "null" : Number(value);
}

inline std::string List(const Texts& items)
{
    return "[" + Join(items, ",") + "]";
}

inline std::string Of(const Fields& fields)
{
    Texts parts;
    for (const auto& [name, value] : fields)
        parts.push_back(Of(name) + ":" + value);
    return "{" + Join(parts, ",") + "}";
}

inline std::string Of(const Counts& counts)
{
    Fields fields;
    for (const auto& [name, count] : counts)
        fields.emplace_back(name, std::to_string(count));
    return Of(fields);
}

inline void Add(Fields& fields, const Figures& figures, const std::string& drops = "drops")
{
    for (const auto& [name, value] : figures.values)
        fields.emplace_back(name, Of(value));
    fields.emplace_back(drops, Of(figures.drops));
}

inline void AddTcp(Fields& fields, const Scenario& scenario, const Flows& flows)
{
    Fields tcp;
    Add(tcp, TcpFiguresOf(scenario, flows), "ackDrops");
    fields.emplace_back("tcp", Of(tcp));
}

inline void AddNames(Fields& fields, const Scenario& scenario)
{
    Fields roles, ids;
    for (const auto& [role, nodes] : scenario.roles)
    {
        Texts names;
        for (const int node : nodes)
            names.push_back(Of(scenario.stations[node].name));
        roles.emplace_back(role, List(names));
    }
    for (const Station& station : scenario.stations)
        if (station.id)
            ids.emplace_back(station.name, Of(station.id));
    if (!roles.empty())
        fields.emplace_back("roles", Of(roles));
    if (!ids.empty())
        fields.emplace_back("ids", Of(ids));
}

inline std::string FlowsOf(const Network& network)
{
    const Scenario& scenario = network.scenario;
    Texts flows;
    for (std::size_t index = 0; index < scenario.flows.size(); index++)
    {
        const Flow& flow = scenario.flows[index];
        const Flows only(1, &network.ledger.flows[index]);
        Fields fields;
        fields.emplace_back("source", Of(scenario.stations[flow.source].name));
        fields.emplace_back("destination", Of(scenario.stations[flow.destination].name));
        Add(fields, FiguresOf(scenario, only));
        if (flow.tcp.segment > 0)
            AddTcp(fields, scenario, only);
        flows.push_back(Of(fields));
    }
    return List(flows);
}

inline Fields Results(const Network& network)
{
    const Scenario& scenario = network.scenario;
    const Ledger& ledger = network.ledger;
    Fields fields = {
        {"format", "1"},
        {"simulator", Of("ns-3")},
        {"scenario", Of(scenario.name)},
        {"protocol", Of(scenario.protocols[0].name)},
        {"seed", Of(scenario.seed)},
        {"duration", Of(scenario.duration / 1e9)},
    };
    if (scenario.warmup > 0)
        fields.emplace_back("warmup", Of(scenario.warmup / 1e9));
    AddNames(fields, scenario);
    Add(fields, FiguresOf(network));
    fields.emplace_back("transmissions", Of(ledger.transmissions));
    fields.emplace_back("counters", Of(ledger.counters));
    std::map<std::string, std::string> samples;
    for (const Protocol& protocol : scenario.protocols)
        for (const std::string& name : protocol.samples)
            samples[name] = "{\"count\":" + std::to_string(ledger.counters.at(name)) + "}";
    if (!samples.empty())
        fields.emplace_back("samples", Of(Fields(samples.begin(), samples.end())));
    if (const Flows tcp = FlowsIn(network, true); !tcp.empty())
        AddTcp(fields, scenario, tcp);
    fields.emplace_back("rules", Of(ledger.rules));
    fields.emplace_back("flows", FlowsOf(network));
    return fields;
}

} // namespace json

namespace text
{

/** Text from the scenario's files must not steer the terminal. */
inline std::string Harmless(std::string text)
{
    std::replace_if(text.begin(), text.end(), [](unsigned char each) { return each < ' ' || each == 127; }, '?');
    return text;
}

inline std::string Fixed(double value, int decimals)
{
    std::ostringstream out;
    out << std::fixed << std::setprecision(decimals) << value;
    return out.str();
}

inline std::string Rounded(double value, int digits = 4)
{
    return Number(std::stod(Number(value, digits)));
}

inline std::string Span(double seconds)
{
    if (seconds >= 1 || seconds == 0)
        return Rounded(seconds) + "s";
    return seconds >= 1e-3 ? Rounded(1e3 * seconds) + "ms" : Rounded(1e6 * seconds) + "us";
}

inline std::string BitRate(double rate)
{
    if (rate >= 1e6)
        return Rounded(rate / 1e6, 3) + "Mb/s";
    return rate >= 1e3 ? Rounded(rate / 1e3, 3) + "kb/s" : Rounded(rate, 3) + "b/s";
}

inline std::string Listed(const Counts& counts)
{
    Texts parts;
    for (const auto& [name, count] : counts)
        parts.push_back(name + " " + std::to_string(count));
    return parts.empty() ? "" : " (" + Join(parts, ", ") + ")";
}

inline void Row(std::ostream& out, const std::string& name, const std::string& value)
{
    out << "  " << std::left << std::setw(11) << name << Harmless(value) << "\n";
}

inline void TcpRows(std::ostream& out, const Figures& tcp)
{
    const auto has = [&](const char* name) { return !std::isnan(tcp[name]); };
    std::string goodput = BitRate(tcp["goodput"]);
    if (has("fairness"))
        goodput += ", fairness " + Fixed(tcp["fairness"], 3);
    if (has("transferTime"))
        goodput += ", transfers ended " + Number(tcp["transfers"]) + ", in a mean of " + Span(tcp["transferTime"]);
    Row(out, "goodput", goodput);
    Row(out,
        "TCP",
        "retransmissions " + Number(tcp["retransmissions"]) + ", timeouts " + Number(tcp["timeouts"]) +
            (has("roundTrip") ? ", round trip " + Span(tcp["roundTrip"]) : "") +
            (has("congestionWindow") ? ", window " + Fixed(tcp["congestionWindow"], 1) : ""));
    Row(out,
        "ACKs",
        "sent " + Number(tcp["acksSent"]) + ", delivered " + Number(tcp["acksDelivered"]) + ", dropped " +
            Number(tcp["acksDropped"]) + Listed(tcp.drops) + ", held " + Number(tcp["acksHeld"]));
}

inline void Summary(std::ostream& out, const Network& network)
{
    const Scenario& scenario = network.scenario;
    const Figures all = FiguresOf(network);
    const Flows tcp = FlowsIn(network, true);
    out << Harmless(scenario.name) << " under " << scenario.protocols[0].name << ", seed " << scenario.seed << ", "
        << Span(scenario.duration / 1e9) << ", in ns-3\n";
    for (const auto& [role, nodes] : scenario.roles)
    {
        Texts names;
        for (const int node : nodes)
            names.push_back(scenario.stations[node].name);
        Row(out, "role", role + ": " + (names.empty() ? "no nodes" : Join(names, ", ")));
    }
    Row(out, "sent", Number(all["sent"]) + (tcp.empty() ? "" : " (with TCP's repeats, without its ACKs)"));
    Row(out, "delivered", Number(all["delivered"]) + " (" + Fixed(100 * all["pdr"], 1) + "%)");
    Row(out, "dropped", Number(all["dropped"]) + Listed(all.drops));
    Row(out, "held", Number(all["held"]));
    Row(out,
        "delay",
        "mean " + Span(all["meanDelay"]) + ", median " + Span(all["medianDelay"]) + ", 95% " + Span(all["p95Delay"]));
    if (!tcp.empty())
        TcpRows(out, TcpFiguresOf(scenario, tcp));
    Counts control = network.ledger.transmissions;
    control.erase("Data");
    Row(out,
        "control",
        Number(all["controlPackets"]) + " packets" + Listed(control) + ", " + Number(all["controlBytes"]) + "B");
    if (all["energyUsed"] > 0)
        Row(out,
            "energy",
            Rounded(all["energyUsed"]) + "J used, " + Number(all["deadNodes"]) + " dead, lifetime " +
                Span(all["lifetime"]));
}

} // namespace text

} // namespace study

#endif
