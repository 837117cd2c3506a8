// The scenario's radio, from ns-3's own models of propagation and of 802.11.

#ifndef HOPSTEP_WIFI_H
#define HOPSTEP_WIFI_H

#include "events.h"
#include "scenario.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/string.h"
#include "ns3/txop.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <cmath>

namespace study
{

inline double Dbm(double watts)
{
    return 10 * std::log10(1000 * watts);
}

/** Since ns-3.44 there is one limit in place of the short and the long one. */
inline bool HasOneRetryLimit()
{
    TypeId::AttributeInformation found;
    return WifiMac::GetTypeId().LookupAttributeByName("FrameRetryLimit", &found);
}

/** These are ns-3's defaults from now on, so that the command line can still change them. */
inline void SetWifiDefaults(const Scenario& scenario)
{
    const Radio& radio = scenario.radio;
    // Rounding must not cut off a node at exactly the range.
    const double allowance = 1e-9;
    const double sensed = Dbm(radio.senseThreshold) - allowance;
    // ns-3 raises RxSensitivity with the channel's width over 20 MHz.
    const double width = radio.standard == 'b' ? 22 : radio.standard == 'p' ? 10 : 20;
    Config::SetDefault("ns3::WifiPhy::RxSensitivity", DoubleValue(sensed - 10 * std::log10(width / 20)));
    Config::SetDefault("ns3::WifiPhy::CcaSensitivity", DoubleValue(sensed));
    Config::SetDefault("ns3::WifiPhy::CcaEdThreshold", DoubleValue(sensed));
    Config::SetDefault("ns3::ThresholdPreambleDetectionModel::MinimumRssi",
                       DoubleValue(Dbm(radio.receiveThreshold) - allowance));
    // The scenario has no noise: its thresholds alone decide how far a frame gets.
    Config::SetDefault("ns3::WifiPhy::RxNoiseFigure", DoubleValue(-200));

    Config::SetDefault("ns3::WifiRemoteStationManager::NonUnicastMode", StringValue(radio.basicMode));
    Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(radio.longestWithoutRts));
    if (HasOneRetryLimit())
        Config::SetDefault("ns3::WifiMac::FrameRetryLimit", UintegerValue(radio.shortRetries));
    else
    {
        Config::SetDefault("ns3::WifiRemoteStationManager::MaxSsrc", UintegerValue(radio.shortRetries));
        Config::SetDefault("ns3::WifiRemoteStationManager::MaxSlrc", UintegerValue(radio.longRetries));
    }
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue(std::to_string(radio.queue) + "p"));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(NanoSeconds(scenario.duration) + Seconds(1)));
}

inline std::vector<Ptr<PropagationLossModel>> MeanLoss(const Radio& radio)
{
    const DoubleValue frequency(299792458 / radio.wavelength);
    if (radio.slopes.empty() && radio.freeSpace)
        return {CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", frequency)};
    if (radio.slopes.empty())
        return {CreateObjectWithAttributes<TwoRayGroundPropagationLossModel>(
            "Frequency", frequency, "HeightAboveZ", DoubleValue(radio.antennaHeight))};
    // Each further slope adds what it is steeper than the one before.
    std::vector<Ptr<PropagationLossModel>> models;
    double before = 0;
    for (const Slope& slope : radio.slopes)
    {
        const auto model = CreateObject<LogDistancePropagationLossModel>();
        model->SetReference(slope.from, models.empty() ? radio.referenceLoss : 0);
        model->SetPathLossExponent(slope.exponent - std::exchange(before, slope.exponent));
        models.push_back(model);
    }
    return models;
}

inline std::vector<Ptr<PropagationLossModel>> Fading(const Radio& radio, NodeContainer nodes)
{
    std::vector<Ptr<PropagationLossModel>> models;
    if (!radio.linkGains.empty())
    {
        const auto model = CreateObject<MatrixPropagationLossModel>();
        const auto mobility = [&](int node) { return nodes.Get(node)->GetObject<MobilityModel>(); };
        for (const LinkGain& link : radio.linkGains)
            model->SetLoss(mobility(link.from), mobility(link.to), -link.gain, false);
        models.push_back(model);
    }
    if (radio.shadowing > 0)
    {
        const DoubleValue variance(radio.shadowing * radio.shadowing);
        const auto loss = CreateObjectWithAttributes<NormalRandomVariable>("Variance", variance);
        models.push_back(CreateObjectWithAttributes<RandomPropagationLossModel>("Variable", PointerValue(loss)));
    }
    if (!radio.zones.empty())
    {
        const auto model = CreateObject<NakagamiPropagationLossModel>();
        for (std::size_t index = 0; index < 3; index++)
        {
            const Zone& zone = radio.zones[std::min(index, radio.zones.size() - 1)];
            model->SetAttribute("m" + std::to_string(index), DoubleValue(zone.shape));
            if (index > 0)
                model->SetAttribute("Distance" + std::to_string(index), DoubleValue(zone.from));
        }
        models.push_back(model);
    }
    return models;
}

inline Ptr<YansWifiChannel> CreateChannel(const Radio& radio, NodeContainer nodes)
{
    std::vector<Ptr<PropagationLossModel>> models = MeanLoss(radio);
    for (const auto& model : Fading(radio, nodes))
        models.push_back(model);
    for (std::size_t index = 1; index < models.size(); index++)
        models[index - 1]->SetNext(models[index]);
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(models[0]);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

/** What installing a standard would overwrite, and what differs between nodes. */
inline void Adjust(Ptr<WifiNetDevice> device, const Radio& radio, const Station& station)
{
    const Ptr<WifiPhy> phy = device->GetPhy();
    phy->SetTxPowerStart(Dbm(station.transmitPower));
    phy->SetTxPowerEnd(Dbm(station.transmitPower));
    phy->SetSlot(NanoSeconds(radio.slot));
    phy->SetSifs(NanoSeconds(radio.sifs));
    phy->SetPifs(NanoSeconds(radio.sifs + radio.slot));
    if (radio.frameErrorRate > 0)
    {
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(radio.frameErrorRate);
        phy->SetPostReceptionErrorModel(errors);
    }
    device->GetMac()->GetTxop()->SetMinCw(radio.minWindow);
    device->GetMac()->GetTxop()->SetMaxCw(radio.maxWindow);
    // A CTS or ACK goes at the highest basic rate that is not above that of the frame it answers.
    device->GetRemoteStationManager()->AddBasicMode(WifiMode(radio.basicMode));
    device->GetRemoteStationManager()->AddBasicMode(WifiMode(radio.ackMode));
}

inline NetDeviceContainer InstallWifi(const Scenario& scenario, NodeContainer nodes)
{
    const Radio& radio = scenario.radio;
    YansWifiPhyHelper phy;
    phy.SetChannel(CreateChannel(radio, nodes));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(radio.standard == 'b'   ? WIFI_STANDARD_80211b
                     : radio.standard == 'g' ? WIFI_STANDARD_80211g
                                             : WIFI_STANDARD_80211p);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(radio.dataMode),
                                 "ControlMode",
                                 StringValue(radio.basicMode));
    // Otherwise ns-3 puts a second, much longer queue in front of the MAC's.
    wifi.DisableFlowControl();
    const NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    for (uint32_t node = 0; node < devices.GetN(); node++)
        Adjust(DynamicCast<WifiNetDevice>(devices.Get(node)), radio, scenario.stations[node]);
    return devices;
}

} // namespace study

#endif
