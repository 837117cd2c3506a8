// Looks at how a node is set up, and stops the run at what the protocol cannot serve.

#ifndef HOPSTEP_NAME_SETUP_H
#define HOPSTEP_NAME_SETUP_H

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"

#include <optional>
#include <string>

namespace ns3::hopstep_name
{

[[noreturn]] void Refuse(Ptr<Ipv4> ipv4, const std::string& problem);
/** The Wi-Fi interface that the protocol runs on. Nothing while the node has only its loopback. */
std::optional<uint32_t> FindInterface(Ptr<Ipv4> ipv4);
/** For an interface that is up and has an address. */
void CheckSetup(Ptr<Ipv4> ipv4, uint32_t interface, Ptr<Ipv4RoutingProtocol> protocol);

} // namespace ns3::hopstep_name

#endif
