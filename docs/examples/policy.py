"""An example policy for BikeDispatch. docs/writing-a-policy.md explains it.

Each free van goes to a station that will soon be nearly empty or nearly full, and brings it towards half.
"""
import json
import math
import sys

SLOTS_AHEAD = 8  # two hours
MARGIN = 0.2  # a station needs a van when less than this share of its stands has a bike, or is free


class City:
    def __init__(self, line):
        self.stations = {station["id"]: station for station in line["stations"]}
        self.places = {**self.stations, "depot": line["depot"]}
        self.zones = {van["id"]: van["zone"] for van in line["vans"]}
        self.travel = line["travel"]
        self.roads = {(start, end): seconds for start, end, seconds, km in self.travel["roads"]}

    def leg_seconds(self, start, end, pace):
        """The time to drive and to park, outside the hours of a slowdown."""
        seconds = self.roads.get((start, end))
        if seconds is None:
            km = great_circle_km(self.places[start], self.places[end]) * self.travel["detour"]
            seconds = km / self.travel["speedKmh"] * 3600
        return max(1, math.ceil(seconds * pace["drivingFactor"] - 1e-6) + pace["parkingSeconds"])


def great_circle_km(start, end):
    lat1, lon1, lat2, lon2 = map(math.radians, (start["lat"], start["lon"], end["lat"], end["lon"]))
    square = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(square))


def find_needs(day, stock, now):
    """The bikes to unload at each station that needs a van. Below zero, to load."""
    first = (now - day["start"]) // day["slotSeconds"]
    soon = slice(first, first + SLOTS_AHEAD)
    needs = {}
    for forecast in day["forecast"]:
        station = stock[forecast["id"]]
        bikes, stands = station["bikes"], station["stands"]
        expected = bikes + sum(forecast["returns"][soon]) - sum(forecast["rentals"][soon])
        may_visit = station["open"] and (station["unconfirmedUntil"] or 0) <= now
        if may_visit and not MARGIN * stands <= expected <= (1 - MARGIN) * stands:
            needs[station["id"]] = max(-bikes, min(round(stands / 2 - expected), max(0, stands - bikes)))
    return needs


def choose_stop(city, van, needs, pace):
    """The stop that moves the most bikes a second, or None."""
    best, best_rate = None, 0
    for place, need in needs.items():
        bikes = max(van["load"] - van["capacity"], min(need, van["load"]))
        if abs(bikes) < 2 or city.zones[van["id"]] not in (None, city.stations[place]["zone"]):
            continue
        seconds = city.leg_seconds(van["place"], place, pace) + abs(bikes) * pace["secondsPerBike"]
        way_home = city.leg_seconds(place, "depot", pace) * (1 + pace["homeMargin"])
        if abs(bikes) / seconds > best_rate and van["readyAt"] + seconds + way_home <= van["shiftEnd"]:
            best, best_rate = {"place": place, "bikes": bikes}, abs(bikes) / seconds
    return best


def decide(city, day, stock, decision):
    """Routes for the vans that wait. The others are left out, so they keep theirs."""
    free_vans = [van for van in decision["vans"] if van["due"] and van["phase"] == "waiting"]
    needs = find_needs(day, stock, decision["now"]) if free_vans else {}
    for van in decision["vans"]:
        if van["pinnedBikes"] is not None:
            needs.pop(van["place"], None)

    routes = []
    for van in free_vans:
        stop = choose_stop(city, van, needs, decision["pace"])
        if stop:
            del needs[stop["place"]]
        routes.append({"van": van["id"], "stops": [stop] if stop else []})
    return routes


def answer(line):
    print(json.dumps(line), flush=True)


def main():
    for text in sys.stdin:
        line = json.loads(text)
        if line["type"] == "hello":
            answer({"protocol": 1, "reusable": True})
        elif line["type"] == "city":
            city = City(line)
        elif line["type"] == "start":
            stock = {}  # "reusable" promises to forget the last scenario here, and to seed any random numbers again
        elif line["type"] == "day":
            day = line
        elif line["type"] == "decide":
            stock.update((station["id"], station) for station in line["stations"])
            answer({"id": line["id"], "routes": decide(city, day, stock, line)})


if __name__ == "__main__":
    main()
