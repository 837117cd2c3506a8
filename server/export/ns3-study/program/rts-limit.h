// Up to ns-3.43 the MAC counts a failed RTS as a short retry, but compares the long retries with their limit.
// It therefore repeats an RTS for ever, and no broken link is reported. This makes it give up at the short limit.

#ifndef HOPSTEP_RTS_LIMIT_H
#define HOPSTEP_RTS_LIMIT_H

#include "wifi.h"

namespace study
{

class RtsLimit
{
  public:
    explicit RtsLimit(Ptr<WifiNetDevice> device)
        : m_manager(device->GetRemoteStationManager())
    {
        if (HasOneRetryLimit())
            return;
        m_shortLimit = DefaultOf("MaxSsrc");
        m_longLimit = DefaultOf("MaxSlrc");
        Listen(m_manager, "MacTxRtsFailed", MakeCallback(&RtsLimit::OnFailure, this));
        Listen(m_manager, "MacTxFinalRtsFailed", MakeCallback(&RtsLimit::OnGivingUp, this));
        Listen(m_manager, "MacTxDataFailed", MakeCallback(&RtsLimit::OnAnswered<Mac48Address>, this));
        Listen(device->GetMac(), "AckedMpdu", MakeCallback(&RtsLimit::OnAnswered<Ptr<const WifiMpdu>>, this));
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
    uint32_t m_shortLimit = 0, m_longLimit = 0, m_failures = 0;
};

} // namespace study

#endif
