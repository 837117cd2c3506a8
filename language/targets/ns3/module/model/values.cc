#include "hopstep-name-values.h"

#include <cstdio>
#include <cstdlib>
#include <list>

namespace ns3::hopstep_name::hop
{

double op::finite(double value)
{
    if (!std::isfinite(value))
        throw Fault("the result is not a finite number");
    return value;
}

double op::whole(double value)
{
    if (!(std::fabs(value) < 0x1p53))
        throw Fault("the result is too large for a whole number");
    return value + 0.0;
}

double op::round(double value)
{
    // Adding a half first would itself round.
    const double below = std::floor(value);
    return whole(value - below >= 0.5 ? below + 1 : below);
}

double op::divide(double a, double b)
{
    if (b == 0)
        throw Fault("division by zero");
    return op::finite(a / b);
}

double op::modulo(double a, double b)
{
    if (b == 0)
        throw Fault("division by zero");
    const double rest = std::fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest + 0.0;
}

double op::div(double a, double b)
{
    if (b == 0)
        throw Fault("division by zero");
    const double rest = std::fmod(a, b);
    return (a - rest) / b + (rest != 0 && (rest < 0) != (b < 0) ? -1.0 : 0.0);
}

double op::magnitude(double x, double y, double z)
{
    return std::sqrt(x * x + y * y + z * z);
}

void op::checkLength(double length)
{
    if (length > MOST_ITEMS)
        throw Fault("a list or set would have more than " + std::to_string(MOST_ITEMS) + " items");
}

List<Int> op::range(Int first, Int last)
{
    checkLength(last - first + 1);
    List<Int> items;
    for (Int index = 0; index < last - first + 1; index++)
        items.push_back(first + index);
    return items;
}

List<std::size_t> op::ranking(const List<double>& measures)
{
    // A list's sort is stable too, and Clang warns of std::stable_sort in GCC 12's library.
    std::list<std::size_t> places;
    for (std::size_t place = 0; place < measures.size(); place++)
        places.push_back(place);
    places.sort([&](auto a, auto b) { return measures[a] < measures[b]; });
    return {places.begin(), places.end()};
}

static std::string printed(const char* format, int digits, double value)
{
    char text[400];
    std::snprintf(text, sizeof text, format, digits, value);
    return text;
}

/** An exact half goes away from zero, as in the simulator; printf would take it to the even digit. */
static double rounded(const char* format, int digits, double value)
{
    if (!std::isfinite(value))
        return value;
    const std::string half = "5" + std::string(59, '0');
    const std::string longer = printed(format, digits + half.size(), value);
    if (longer.compare(longer.find('.') + 1 + digits, half.size(), half) == 0)
        value = std::nextafter(value, 2 * value);
    return std::strtod(printed(format, digits, value).c_str(), nullptr);
}

std::string show::number(double value)
{
    if (value == 0)
        return "0";
    if (std::isinf(value))
        return value > 0 ? "Infinity" : "-Infinity";
    // The fewest digits that give the number back.
    int decimals = 0;
    while (decimals < 16 && std::strtod(printed("%.*e", decimals, value).c_str(), nullptr) != value)
        decimals++;
    const std::string text = printed("%.*e", decimals, value);
    const std::size_t mark = text.find('e');
    if (mark == std::string::npos)
        return text;
    const int exponent = std::atoi(text.c_str() + mark + 1);
    if (exponent < -6 || exponent >= 21)
        return text.substr(0, mark + 2) + std::to_string(std::abs(exponent));
    if (exponent < decimals)
        return printed("%.*f", decimals - exponent, value);
    std::string digits = text.substr(0, mark);
    digits.erase(std::remove(digits.begin(), digits.end(), '.'), digits.end());
    return digits + std::string(exponent - decimals, '0');
}

std::string show::real(double value)
{
    return number(rounded("%.*e", 6, value));
}

std::string show::time(Time value)
{
    if (std::fabs(value) >= 1e9 || value == 0)
        return number(rounded("%.*f", 6, value / 1e9)) + "s";
    return std::fabs(value) >= 1e6 ? real(value / 1e6) + "ms" : real(value / 1e3) + "us";
}

std::string show::join(const List<std::string>& parts, const char* separator)
{
    std::string text;
    for (std::size_t index = 0; index < parts.size(); index++)
        text += (index > 0 ? separator : "") + parts[index];
    return text;
}

} // namespace ns3::hopstep_name::hop
