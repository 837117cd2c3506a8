// A battery with the scenario's costs. The rules read it as they would any of ns-3's energy sources.

#ifndef HOPSTEP_BATTERY_H
#define HOPSTEP_BATTERY_H

#include "events.h"
#include "scenario.h"

#include "ns3/energy-source-container.h"

#include <algorithm>
#include <cmath>

// ns-3.42 moved the energy classes here.
namespace ns3::energy
{
}

namespace study
{

using namespace ns3::energy;

class Battery : public EnergySource
{
  public:
    int64_t emptyAt = NEVER;

    Battery(const Scenario& scenario, double charge, Work whenEmpty)
        : m_scenario(scenario),
          m_charge(charge),
          m_whenEmpty(std::move(whenEmpty))
    {
        Spend(0);
    }

    void Spend(double joules)
    {
        if (emptyAt != NEVER)
            return;
        m_spent += joules;
        const double left = GetRemainingEnergy();
        const double wait = left > 0 ? std::ceil(1e9 * left / m_scenario.costs.drain) : 0;
        if (wait > static_cast<double>(m_scenario.duration - Now()))
            return;
        Simulator::Remove(m_end);
        m_end = Simulator::Schedule(NanoSeconds(static_cast<int64_t>(wait)), &Battery::RunOut, this);
    }

    void SpendOn(const std::string& packet)
    {
        const auto& packets = m_scenario.costs.packets;
        if (std::find(packets.begin(), packets.end(), packet) != packets.end())
            Spend(m_scenario.costs.perPacket);
    }

    double GetRemainingEnergy() override
    {
        const double drained = m_scenario.costs.drain * std::min(Now(), m_scenario.duration) / 1e9;
        return emptyAt != NEVER ? 0 : std::max(0.0, m_charge - m_spent - drained);
    }

    double GetInitialEnergy() const override
    {
        return m_charge;
    }

    double GetEnergyFraction() override
    {
        return GetRemainingEnergy() / m_charge;
    }

    /** The costs are powers, so any voltage serves. */
    double GetSupplyVoltage() const override
    {
        return 1;
    }

    /** The remaining energy is worked out when it is asked for. */
    void UpdateEnergySource() override
    {
    }

  private:
    void RunOut()
    {
        emptyAt = Now();
        m_whenEmpty();
    }

    const Scenario& m_scenario;
    double m_charge;
    double m_spent = 0;
    Work m_whenEmpty;
    EventId m_end;
};

} // namespace study

#endif
