// The whole contract between the protocol's handlers and whatever runs them. It needs nothing of ns-3.

#ifndef HOPSTEP_NAME_HOST_H
#define HOPSTEP_NAME_HOST_H

#include "hopstep-name-wire.h"

#include <functional>
#include <map>

namespace ns3::hopstep_name::hop
{

constexpr Node EVERY_NEIGHBOUR = -1;
constexpr int DATA_TYPE = 0;
constexpr int LARGEST_PACKET = 65535;

/** A packet of any type. */
struct Packet_
{
    virtual ~Packet_() = default;
    virtual int type() const = 0;
    /** A copy that shares no record with this one. */
    virtual Ref<Packet_> clone() const = 0;
    /** The declared fields; the host carries the built-in ones. */
    virtual void encode(Encoder& out) const = 0;
    virtual void decode(Decoder& in) = 0;
    virtual std::string text() const = 0;

    Node sender_ = 0;
    Int ttl_ = 1;
    /** Watts. */
    Real signal_ = 0;
};

/** The built-in part of a data packet. */
struct Datagram : Packet_
{
    Int id_ = 0;
    Node source_ = 0;
    Node destination_ = 0;
    Real size_ = 0;
    Int hops_ = 0;
    /** The host's own, carried to the destination untouched. */
    std::shared_ptr<const void> payload;
};

struct Point_
{
    Real x_ = 0;
    Real y_ = 0;
    Real z_ = 0;
};

struct Velocity_
{
    Real x_ = 0;
    Real y_ = 0;
    Real z_ = 0;
};

/** The keys of a table entry, a timer or a machine. */
using Key = std::vector<double>;

/** A request to be woken. Alarms are never cancelled: the handlers ignore one that is out of date. */
struct Alarm
{
    Time due;
    Text store;
    Key key;
};

/** One of the protocol's own events. */
struct RaisedEvent
{
    Text name;
    std::function<bool()> offer;
};

/** One node's surroundings. A host never calls the handlers from inside one of these methods. */
class Host
{
  public:
    virtual ~Host() = default;

    virtual Node address() = 0;
    virtual Time now() = 0;
    /** Uniform in [0, 1). */
    virtual Real random() = 0;
    /** Call `wake` with this alarm at its due time. */
    virtual void setAlarm(const Alarm& alarm) = 0;
    /** Call the event's `offer` when the current call has returned, before anything else. */
    virtual void raise(const RaisedEvent& event) = 0;

    /** `size` is in bytes, without IP and link headers. */
    virtual void send(Ref<Packet_> packet, Node neighbour, int size, Time delay) = 0;
    virtual void deliver(const Datagram& data) = 0;
    virtual void drop(const Datagram& data, Text reason) = 0;
    /** Empty the interface queue of all that waits for this neighbour, and return the data among it. */
    virtual List<Ref<Datagram>> reclaim(Node neighbour) = 0;

    virtual Point_ position() = 0;
    virtual Velocity_ velocity() = 0;
    /** Joules. */
    virtual Real energy() = 0;
    virtual Int queueLength() = 0;
    virtual bool mediumIdle() = 0;

    /** An oracle: where any node is now. Only a protocol that uses `positionOf` asks. */
    virtual Point_ positionOf(Node)
    {
        throw Fault("this protocol needs other nodes' positions, but the host has no positionOf");
    }

    // The rest only informs the host.
    virtual void fired(Text rule) = 0;
    virtual void buffered(const Datagram& data) = 0;
    virtual void released(const Datagram& data) = 0;
    virtual void count(Text counter, Int amount) = 0;
    virtual void log(const std::string& line) = 0;
};

/**
 * One node's rules and state. Each event method returns whether a rule took the event without passing
 * it on, and throws a Fault at a mistake in the protocol.
 */
class Handlers
{
  public:
    virtual ~Handlers() = default;

    virtual bool start() = 0;
    virtual bool originate(const Datagram& datagram) = 0;
    virtual bool receive(const Packet_& packet, Node sender, Real signal) = 0;
    /** A unicast for another node. */
    virtual bool overhear(const Packet_& packet, Node sender, Real signal, Node receiver) = 0;
    /** The link layer gave up on this packet. */
    virtual bool failure(const Packet_& packet, Node neighbour) = 0;
    virtual bool wake(const Alarm& alarm) = 0;
    /** A line for each table entry. */
    virtual std::string tablesText() = 0;
    /** The values in the layouts that depend on parameters. */
    virtual List<double> wireValues() = 0;
    /** A new record in which the fields that variants add have their defaults. Null if it has none with one. */
    virtual Ref<void> withDefaults(Text record) = 0;

    /** The rule that was tried last, and where it is written, for the report of a Fault. */
    Text trying;
};

/** Values for parameters, by name. A bool is 0 or 1, and an enum's value is its place. */
using Settings = std::map<std::string, double>;

struct Parameter
{
    enum Kind
    {
        Flag,
        Whole,
        Number,
        Duration,
        Choice
    };

    std::string name;
    std::string doc;
    Kind kind;
    double value;
    List<std::string> choices;
};

// What the generated files define.

/** Every parameter, with the value that it has under these settings. */
List<Parameter> parametersUnder(const Settings& settings);
std::unique_ptr<Handlers> createHandlers(Host& host, const Settings& settings);
/** A packet to decode into; null if there is no such type. */
Ref<Packet_> blankPacket(int type);
/** Whether some rule listens to unicasts for other nodes. */
extern const bool OVERHEARS;
/** Whether data packets have fields of the protocol's own. */
extern const bool DATA_HAS_FIELDS;
/** Equal in two modules whose packets are declared alike. */
extern const std::uint32_t PACKET_LAYOUT;

} // namespace ns3::hopstep_name::hop

#endif
