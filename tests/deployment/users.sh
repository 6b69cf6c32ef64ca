# What the dispatcher and a driver do, over HTTPS through Caddy. Each has a file of cookies, as a browser has.

authority=/var/lib/caddy/.local/share/caddy/pki/authorities/local/root.crt

# request WHO PATH [CURL OPTIONS]
request() {
  local cookies=/run/test/$1.cookies path=$2
  shift 2
  curl --silent --show-error --fail --max-time 30 --cacert "$authority" --cookie "$cookies" --cookie-jar "$cookies" \
    "$@" "https://$domain$path"
}

sign_in() { request "$1" /api/signin --json "{\"name\": \"dispatch\", \"password\": \"$password\"}"; }

open_link() { request "$1" /api/join --json "{\"token\": \"$2\"}"; }

# Prints the token of a new link.
make_link() { request dispatcher /api/links --json '{"van": "van-1"}' | grep -Eo '[0-9a-f]{48}' | head -n 1; }

# send WHO METHOD ARGUMENTS: calls the hub by long polling, and prints the ack's status.
send() {
  local hub end=$'\x1e'
  hub=/hub?id=$(request "$1" '/hub/negotiate?negotiateVersion=1' --request POST | jq -r .connectionToken)
  request "$1" "$hub" >/dev/null
  request "$1" "$hub" --data-binary "{\"protocol\": \"json\", \"version\": 1}$end"
  request "$1" "$hub" >/dev/null
  request "$1" "$hub" \
    --data-binary "{\"type\": 1, \"invocationId\": \"1\", \"target\": \"$2\", \"arguments\": [$3]}$end"
  request "$1" "$hub" | tr "$end" '\n' | jq -r 'select(.type == 3) | .result.status // .error'
  request "$1" "$hub" --request DELETE
}

# set_priority ID PRIORITY
set_priority() {
  send dispatcher SendOverride "{\"id\": \"$1\", \"type\": \"setPriority\", \"place\": \"1\", \"priority\": $2}"
}

start_shift() {
  send driver SendVanEvent '"van-1", {"id": "first-tap", "type": "shiftStarted", "place": "depot", "load": 3}'
}

priority() { request dispatcher /api/state | jq -c '.priorities'; }

plan_version() { request dispatcher /api/state | jq '.vans[0].plan.version'; }

# The days that the replay played. Later releases may add figures, so only these are compared.
past_days() {
  request dispatcher /api/days |
    jq -c '[.past[] | select(.date < "2025-05-14") | {date, hoursEmpty, hoursFull, km, bikesMoved}]'
}
