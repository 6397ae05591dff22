#!/usr/bin/env bash
# Runs a suft3d command on two ranks that talk only over TCP, each in a network namespace of its own. It needs root, iproute2 and Open MPI.
# Usage: two-hosts.sh PATH-OF-SUFT3D run DECK -o FOLDER
set -euo pipefail

prefix="suft3d-$$"
network=10.213.0
scratch=$(mktemp -d)
trap 'ip netns delete "$prefix-1"; ip netns delete "$prefix-2"; rm -rf "$scratch"' EXIT
ip netns add "$prefix-1"
ip netns add "$prefix-2"
ip link add cable netns "$prefix-1" type veth peer name cable netns "$prefix-2"
for host in 1 2; do
  ip -n "$prefix-$host" address add "$network.$host/24" dev cable
  ip -n "$prefix-$host" link set cable up
  ip -n "$prefix-$host" link set lo up
done

# This stands in for ssh. Each host has its own name, or Open MPI would take them for one.
cat >"$scratch/agent" <<AGENT
#!/bin/sh
host=\${1##*.}
shift
exec ip netns exec "$prefix-\$host" unshare --uts sh -c "hostname host\$host; \$*"
AGENT
chmod +x "$scratch/agent"

ip netns exec "$prefix-1" mpiexec.openmpi --allow-run-as-root --bind-to none --host "$network.1,$network.2" \
  --mca plm_rsh_agent "$scratch/agent" --mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include cable --mca oob_tcp_if_include cable -n 2 "$@"
echo "Bytes received by the second host: $(ip netns exec "$prefix-2" cat /sys/class/net/cable/statistics/rx_bytes)"
