#ifndef HOPSTEP_NAME_RTS_LIMIT_H
#define HOPSTEP_NAME_RTS_LIMIT_H

#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::hopstep_name
{

/**
 * Up to ns-3.43 the MAC counts a failed RTS as a short retry, but compares the long retries with their limit.
 * It therefore repeats an RTS for ever, and no broken link is reported. This makes it give up at the short limit.
 */
class RtsLimit
{
  public:
    explicit RtsLimit(Ptr<WifiNetDevice> device)
        : m_manager(device->GetRemoteStationManager())
    {
        TypeId::AttributeInformation found;
        // Later versions have this one limit, and keep to it.
        if (WifiMac::GetTypeId().LookupAttributeByName("FrameRetryLimit", &found))
            return;
        m_shortLimit = DefaultOf("MaxSsrc");
        m_longLimit = DefaultOf("MaxSlrc");
        m_manager->TraceConnectWithoutContext("MacTxRtsFailed", MakeCallback(&RtsLimit::OnFailure, this));
        m_manager->TraceConnectWithoutContext("MacTxFinalRtsFailed", MakeCallback(&RtsLimit::OnGivingUp, this));
        m_manager->TraceConnectWithoutContext("MacTxDataFailed", MakeCallback(&RtsLimit::OnAnswered<Mac48Address>, this));
        device->GetMac()->TraceConnectWithoutContext("AckedMpdu",
                                                     MakeCallback(&RtsLimit::OnAnswered<Ptr<const WifiMpdu>>, this));
    }

  private:
    /** The manager does not tell its own value. */
    static uint32_t DefaultOf(const std::string& attribute)
    {
        TypeId::AttributeInformation found;
        WifiRemoteStationManager::GetTypeId().LookupAttributeByName(attribute, &found);
        return std::stoul(found.initialValue->SerializeToString(found.checker));
    }

    /** The MAC decides on a further try straight after this. */
    void OnFailure(Mac48Address)
    {
        if (++m_failures >= m_shortLimit)
            m_manager->SetAttribute("MaxSlrc", UintegerValue(0));
    }

    void OnGivingUp(Mac48Address)
    {
        m_failures = 0;
        m_manager->SetAttribute("MaxSlrc", UintegerValue(m_longLimit));
    }

    /** The data was sent, so its RTS had an answer. */
    template <class Subject>
    void OnAnswered(Subject)
    {
        m_failures = 0;
    }

    Ptr<WifiRemoteStationManager> m_manager;
    uint32_t m_shortLimit = 0;
    uint32_t m_longLimit = 0;
    uint32_t m_failures = 0;
};

} // namespace ns3::hopstep_name

#endif
