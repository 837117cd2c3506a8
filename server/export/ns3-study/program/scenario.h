// A scenario as plain data. Nodes are numbered from 0, times are in nanoseconds, and the rest is in base units.

#ifndef HOPSTEP_SCENARIO_H
#define HOPSTEP_SCENARIO_H

#include <cstdint>
#include <iterator>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace study
{

constexpr int64_t NEVER = std::numeric_limits<int64_t>::max();
constexpr int ANY_NODE = -1;

struct Protocol
{
    std::string name;
    /** Its place in `Modules()`. */
    int module;
    /** A bool is 0 or 1, and an enum's value is its place. */
    std::vector<std::pair<std::string, double>> parameters;
    /** By their numbers on the air. The first is Data. */
    std::vector<std::string> packets;
    std::vector<std::string> rules;
    std::vector<std::string> counters;
    std::vector<std::string> samples;
};

struct Station
{
    const char* name;
    /** What the movement file calls it, or null. */
    const char* id;
    int protocol;
    double transmitPower;
    double charge;
};

/** From this time on, the node goes from this place at this velocity. */
struct Leg
{
    int64_t time;
    int node;
    double x, y, z;
    double vx, vy, vz;
};

/** Log-distance loss beyond a distance. */
struct Slope
{
    double from;
    double exponent;
};

/** Nakagami fading beyond a distance. */
struct Zone
{
    double from;
    double shape;
};

/** What one direction of a link gains for the whole run, in dB. */
struct LinkGain
{
    int from;
    int to;
    double gain;
};

struct Radio
{
    /** b, g or p. */
    char standard;
    /** ns-3's names of the bit rates. */
    std::string dataMode, basicMode, ackMode;
    double wavelength;
    double antennaHeight;
    bool freeSpace;
    /** Without any, the loss is two-ray ground or free space. */
    std::vector<Slope> slopes;
    /** At the start of the first slope, in dB. */
    double referenceLoss;
    std::vector<Zone> zones;
    double shadowing;
    std::vector<LinkGain> linkGains;
    double frameErrorRate;
    double transmitPower;
    double receiveThreshold, senseThreshold;
    int64_t slot, sifs;
    uint32_t minWindow, maxWindow;
    /** Longer frames follow an RTS. */
    uint32_t longestWithoutRts;
    uint32_t shortRetries, longRetries;
    uint32_t queue;
};

struct Costs
{
    bool hasBatteries;
    /** Watts: all the time, and beyond that while the radio sends or senses a frame. */
    double drain, transmit, receive;
    /** The part of `transmit` that grows with the radiated power. */
    double amplifier;
    double perPacket;
    /** The types of packet that cost `perPacket`. */
    std::vector<std::string> packets;
};

struct Tcp
{
    /** Zero for a flow over UDP. */
    uint32_t segment;
    uint32_t window, initialWindow, threshold, duplicateAcks;
    bool delayedAck;
    int64_t ackDelay, firstTimeout, minTimeout, tick;
    /** Until then a source will write more, so the transfer stays open. */
    int64_t lastWrite;
};

struct Flow
{
    int source;
    int destination;
    Tcp tcp;
};

/** An application hands over `count` payloads of this size, with even gaps. */
struct Sends
{
    int flow;
    int64_t time;
    int64_t gap;
    int64_t count;
    uint32_t size;
};

/** What a bulk transfer is asked for: so many segments more, all up to that number, or no end of them. */
struct Command
{
    enum Kind
    {
        Add,
        Reach,
        Start
    };

    int flow;
    int64_t time;
    Kind kind;
    int64_t segments;
};

struct Happening
{
    enum Kind
    {
        Fail,
        Reboot,
        Leave,
        Enter,
        Flush
    };

    int64_t time;
    Kind kind;
    int node;
};

/** Packets that are lost without a report. */
struct Loss
{
    int64_t from, until;
    /** "Packet" stands for every type. */
    const char* packet;
    int sender, listener;
};

struct Scenario
{
    std::string name;
    uint32_t seed;
    int64_t duration, warmup;
    /** What differs from Hopstep's run. */
    std::vector<std::string> notes;
    std::vector<Protocol> protocols;
    std::vector<std::pair<std::string, std::vector<int>>> roles;
    std::vector<Station> stations;
    /** In order of time. */
    std::vector<Leg> legs;
    Radio radio;
    Costs costs;
    std::vector<Flow> flows;
    std::vector<Sends> sends;
    std::vector<Command> commands;
    std::vector<Happening> happenings;
    std::vector<Loss> losses;
};

Scenario Exported();

} // namespace study

#endif
