// One UDP flow along a chain of 802.11b nodes, each of which hears only its neighbours.
// It prints how often each rule fired, and how much arrived.

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/hopstep-name-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/udp-server.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>
#include <map>

using namespace ns3;

static std::map<std::string, int> g_firings;

static void CountFiring(const std::string& rule)
{
    g_firings[rule]++;
}

static NetDeviceContainer InstallWifi(NodeContainer nodes, const std::string& pcap)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(250));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate2Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    const NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    if (!pcap.empty())
        phy.EnablePcap(pcap, devices);
    return devices;
}

int main(int argc, char* argv[])
{
    uint32_t hops = 5;
    uint32_t packets = 40;
    // A protocol that keeps routes to all nodes needs some time to learn them.
    Time start = Seconds(30);
    bool layouts = false;
    std::string pcap;
    CommandLine options(__FILE__);
    options.AddValue("hops", "The length of the chain", hops);
    options.AddValue("packets", "How many packets to send, four a second", packets);
    options.AddValue("start", "When the flow begins", start);
    options.AddValue("layouts", "Send the routing packets as their layouts describe them", layouts);
    options.AddValue("pcap", "Write each node's frames to a file whose name begins so", pcap);
    options.Parse(argc, argv);

    NodeContainer nodes(hops + 1);
    const auto places = CreateObject<ListPositionAllocator>();
    for (uint32_t index = 0; index <= hops; index++)
        places->Add(Vector(200.0 * index, 0, 0));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.Install(nodes);
    const NetDeviceContainer devices = InstallWifi(nodes, pcap);

    HopstepNameHelper routing;
    if (layouts)
        routing.UseLayouts();
    InternetStackHelper internet;
    internet.SetRoutingHelper(routing);
    internet.Install(nodes);
    const Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
    Config::ConnectWithoutContext("/NodeList/*/$ns3::hopstep_name::RoutingProtocol/RuleFired",
                                  MakeCallback(&CountFiring));

    const uint16_t port = 9;
    const auto sink = DynamicCast<UdpServer>(UdpServerHelper(port).Install(nodes.Get(hops)).Get(0));
    UdpClientHelper source(interfaces.GetAddress(hops), port);
    source.SetAttribute("MaxPackets", UintegerValue(packets));
    source.SetAttribute("Interval", TimeValue(MilliSeconds(250)));
    source.SetAttribute("PacketSize", UintegerValue(512));
    source.Install(nodes.Get(0)).Start(start);

    Simulator::Stop(start + Seconds(packets / 4.0 + 5));
    Simulator::Run();
    for (const auto& [rule, count] : g_firings)
        std::cout << count << "\t" << rule << "\n";
    std::cout << "delivered " << sink->GetReceived() << " of " << packets << "\n";
    Simulator::Destroy();
}
