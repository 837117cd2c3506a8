// What differs between the versions of ns-3. A build has no macro for its version, so the compiler works each out.

#ifndef HOPSTEP_NAME_VERSIONS_H
#define HOPSTEP_NAME_VERSIONS_H

#include "ns3/energy-source-container.h"
#include "ns3/enum.h"
#include "ns3/ipv4-routing-protocol.h"

#include <tuple>

// The energy classes are in this namespace since 3.42, and in the one around it before.
namespace ns3::energy
{
using HopstepEnergySources = EnergySourceContainer;
}

namespace ns3::hopstep_name
{

using EnergySources = energy::HopstepEnergySources;

template <class Result, class Owner, class... Parameters>
std::tuple<Parameters...> ParametersOf(Result (Owner::*)(Parameters...));

// RouteInput takes its callbacks by const reference since 3.39.
template <std::size_t place>
using RouteInputParameter = std::tuple_element_t<place, decltype(ParametersOf(&Ipv4RoutingProtocol::RouteInput))>;
using UnicastParameter = RouteInputParameter<3>;
using MulticastParameter = RouteInputParameter<4>;
using DeliverParameter = RouteInputParameter<5>;
using ErrorParameter = RouteInputParameter<6>;

// The classes for enum attributes are templates since 3.41.
template <class Plain>
Plain ForInt();
template <template <class> class Generic>
Generic<int> ForInt();
using ChoiceValue = decltype(ForInt<EnumValue>());
using ChoiceChecker = decltype(ForInt<EnumChecker>());

} // namespace ns3::hopstep_name

#endif
