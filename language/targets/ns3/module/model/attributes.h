#ifndef HOPSTEP_NAME_ATTRIBUTES_H
#define HOPSTEP_NAME_ATTRIBUTES_H

#include "ns3/type-id.h"

namespace ns3::hopstep_name
{

/** Gives the routing protocol's type an attribute for each parameter. */
TypeId WithParameters(TypeId id);

} // namespace ns3::hopstep_name

#endif
