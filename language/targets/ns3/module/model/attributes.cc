#include "hopstep-name-attributes.h"

#include "hopstep-name-routing-protocol.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/nstime.h"

namespace ns3::hopstep_name
{

namespace
{

/** A default that nobody has replaced. It sets nothing, so a derived parameter follows those it depends on. */
template <class Value>
struct Unset : Value
{
    using Value::Value;

    Ptr<AttributeValue> Copy() const override
    {
        return Create<Unset>(this->Get());
    }
};

template <class Plain>
double ToNumber(const Plain& value)
{
    if constexpr (std::is_same_v<Plain, Time>)
        return static_cast<double>(value.GetNanoSeconds());
    else
        return static_cast<double>(value);
}

template <class Plain>
Plain FromNumber(double number)
{
    if constexpr (std::is_same_v<Plain, Time>)
        return NanoSeconds(int64x64_t(static_cast<int64_t>(number)));
    else
        return static_cast<Plain>(number);
}

template <class Value, class Plain>
class ParameterAccessor : public AttributeAccessor
{
  public:
    explicit ParameterAccessor(std::string name)
        : m_name(std::move(name))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const auto protocol = dynamic_cast<RoutingProtocol*>(object);
        const auto given = dynamic_cast<const Value*>(&value);
        if (!protocol || !given)
            return false;
        return dynamic_cast<const Unset<Value>*>(given) ||
               protocol->SetParameter(m_name, ToNumber<Plain>(given->Get()));
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto protocol = dynamic_cast<const RoutingProtocol*>(object);
        const auto result = dynamic_cast<Value*>(&value);
        if (!protocol || !result)
            return false;
        result->Set(FromNumber<Plain>(protocol->GetParameter(m_name)));
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::string m_name;
};

template <class Value, class Plain>
void Add(TypeId& id, const hop::Parameter& parameter, Ptr<const AttributeChecker> checker)
{
    id.AddAttribute(parameter.name,
                    parameter.doc,
                    Unset<Value>(FromNumber<Plain>(parameter.value)),
                    Create<ParameterAccessor<Value, Plain>>(parameter.name),
                    checker);
}

Ptr<const AttributeChecker> CheckerOf(const hop::Parameter& parameter)
{
    const auto checker = Create<ChoiceChecker>();
    for (std::size_t place = 0; place < parameter.choices.size(); place++)
        checker->Add(static_cast<int>(place), parameter.choices[place]);
    return checker;
}

} // namespace

TypeId WithParameters(TypeId id)
{
    const int64_t largest = (int64_t(1) << 53) - 1;
    for (const hop::Parameter& parameter : hop::parametersUnder({}))
    {
        switch (parameter.kind)
        {
        case hop::Parameter::Flag:
            Add<BooleanValue, bool>(id, parameter, MakeBooleanChecker());
            break;
        case hop::Parameter::Whole:
            Add<IntegerValue, int64_t>(id, parameter, MakeIntegerChecker<int64_t>(-largest, largest));
            break;
        case hop::Parameter::Number:
            Add<DoubleValue, double>(id, parameter, MakeDoubleChecker<double>());
            break;
        case hop::Parameter::Duration:
            Add<TimeValue, Time>(id, parameter, MakeTimeChecker());
            break;
        case hop::Parameter::Choice:
            Add<ChoiceValue, int>(id, parameter, CheckerOf(parameter));
            break;
        }
    }
    return id;
}

} // namespace ns3::hopstep_name
