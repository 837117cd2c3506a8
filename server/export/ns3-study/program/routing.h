// Installs one of the exported protocols on a node.

#ifndef HOPSTEP_ROUTING_H
#define HOPSTEP_ROUTING_H

#include "events.h"
#include "scenario.h"

#include "ns3/internet-stack-helper.h"

namespace study
{

/** Returns what has the protocol's trace sources. */
using Installer = Ptr<Object> (*)(Ptr<Node>, const Protocol&);

template <class Helper, class Routing>
Ptr<Object> Install(Ptr<Node> node, const Protocol& protocol)
{
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Helper());
    internet.Install(node);
    const Ptr<Routing> routing = node->GetObject<Routing>();
    for (const auto& [name, value] : protocol.parameters)
        NS_ABORT_MSG_UNLESS(routing->SetParameter(name, value), "Cannot set the parameter " << name);
    return routing;
}

std::vector<Installer> Modules();

} // namespace study

#endif
