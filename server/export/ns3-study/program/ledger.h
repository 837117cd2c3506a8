// Counts what the figures are made from, such that sent = delivered + dropped + held.

#ifndef HOPSTEP_LEDGER_H
#define HOPSTEP_LEDGER_H

#include "events.h"
#include "scenario.h"

#include "ns3/packet.h"
#include "ns3/tag.h"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

namespace study
{

using Counts = std::map<std::string, int64_t>;

/** Goes along with each copy of a data packet, and takes no room on the air. */
struct DataTag : Tag
{
    uint32_t id = 0;
    uint32_t hops = 0;

    static TypeId GetTypeId()
    {
        static TypeId id = TypeId("study::DataTag").SetParent<Tag>().AddConstructor<DataTag>();
        return id;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 8;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(id);
        buffer.WriteU32(hops);
    }

    void Deserialize(TagBuffer buffer) override
    {
        id = buffer.ReadU32();
        hops = buffer.ReadU32();
    }

    void Print(std::ostream& out) const override
    {
        out << "data=" << id << " hops=" << hops;
    }
};

/** The data of one flow, or its ACKs. */
struct Tally
{
    int64_t sent = 0, duplicates = 0, bytes = 0, hops = 0, routeLosses = 0;
    /** In order of delivery. */
    std::vector<int64_t> delays;
    int64_t lastDeliveryAt = 0, longestGap = 0;
    Counts drops;
};

struct FlowTally
{
    Tally data, acks;
    int64_t retransmissions = 0, timeouts = 0, bytesInOrder = 0, roundTrips = 0, transfers = 0;
    double roundTripSum = 0, openTime = 0, windowSum = 0, transferTimeSum = 0;
};

class Ledger
{
  public:
    std::vector<FlowTally> flows;
    Counts transmissions, counters, rules;
    int64_t controlPackets = 0, controlBytes = 0;

    explicit Ledger(const Scenario& scenario)
        : flows(scenario.flows.size()),
          m_warmup(scenario.warmup)
    {
        for (const Protocol& protocol : scenario.protocols)
        {
            for (const std::string& name : protocol.rules)
                rules[name] = 0;
            for (const std::string& name : protocol.counters)
                counters[name] = 0;
        }
    }

    bool IsWarm() const
    {
        return Now() >= m_warmup;
    }

    void Originated(Ptr<const Packet> packet, int node, Tally& tally, uint32_t payload)
    {
        DataTag tag;
        tag.id = m_fates.size();
        packet->AddPacketTag(tag);
        m_fates.push_back({IsWarm() ? &tally : &m_uncounted, Now(), payload, node, false, nullptr});
        m_fates.back().tally->sent++;
    }

    /** The packet has crossed a link to this node. */
    void Arrived(Ptr<Packet> packet, int node)
    {
        DataTag tag;
        if (!packet->RemovePacketTag(tag))
            return;
        tag.hops++;
        packet->AddPacketTag(tag);
        m_fates[tag.id].node = node;
        m_fates[tag.id].reason = nullptr;
    }

    /** The packet goes down to a MAC. False if it is not data. */
    bool Departed(Ptr<const Packet> packet)
    {
        if (!FateOf(packet))
            return false;
        // Not every ns-3 reports a full queue, so this stands unless `Queued` follows.
        Dropped(packet, "queue full");
        if (IsWarm())
            transmissions["Data"]++;
        return true;
    }

    void Queued(Ptr<const Packet> packet, int node)
    {
        if (Fate* fate = FateOf(packet))
        {
            fate->node = node;
            fate->reason = nullptr;
        }
    }

    void SentControl(const std::string& type, uint32_t bytes)
    {
        if (!IsWarm())
            return;
        transmissions[type]++;
        controlPackets++;
        controlBytes += bytes;
    }

    /** False if it is not data. */
    bool Delivered(Ptr<const Packet> packet)
    {
        DataTag tag;
        if (!packet->PeekPacketTag(tag))
            return false;
        Fate& fate = m_fates[tag.id];
        Tally& tally = *fate.tally;
        if (std::exchange(fate.delivered, true))
        {
            tally.duplicates++;
            return true;
        }
        if (!tally.delays.empty())
            tally.longestGap = std::max(tally.longestGap, Now() - tally.lastDeliveryAt);
        tally.lastDeliveryAt = Now();
        tally.delays.push_back(Now() - fate.sentAt);
        tally.bytes += fate.payload;
        tally.hops += tag.hops;
        return true;
    }

    /** ns-3 does not tell how many copies are left, so this stands unless a copy is sent or received later. */
    void Dropped(Ptr<const Packet> packet, const std::string& reason)
    {
        if (Fate* fate = FateOf(packet))
            fate->reason = Known(reason);
    }

    /** All that was last seen at the node is lost. */
    void DroppedAllAt(int node, const std::string& reason)
    {
        for (Fate& fate : m_fates)
            if (fate.node == node && !fate.reason)
                fate.reason = Known(reason);
    }

    void RouteLost(Ptr<const Packet> packet)
    {
        if (Fate* fate = FateOf(packet))
            fate->tally->routeLosses++;
    }

    /** Call this once, at the end of the run. */
    void CountDrops()
    {
        for (const Fate& fate : m_fates)
            if (!fate.delivered && fate.reason)
                fate.tally->drops[*fate.reason]++;
    }

  private:
    struct Fate
    {
        Tally* tally;
        int64_t sentAt;
        uint32_t payload;
        /** Where it was last seen. */
        int node;
        bool delivered;
        /** Null while it is under way. */
        const std::string* reason;
    };

    Fate* FateOf(Ptr<const Packet> packet)
    {
        DataTag tag;
        return packet->PeekPacketTag(tag) ? &m_fates[tag.id] : nullptr;
    }

    const std::string* Known(const std::string& reason)
    {
        return &*m_reasons.insert(reason).first;
    }

    int64_t m_warmup;
    std::deque<Fate> m_fates;
    std::set<std::string> m_reasons;
    /** For the packets of the warm-up. */
    Tally m_uncounted;
};

} // namespace study

#endif
