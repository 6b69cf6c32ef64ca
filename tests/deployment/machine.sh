# A throwaway server, and stand-ins for the commands of the guide that need systemd or the internet.

# Lays a layer in memory over each folder that the guide writes to.
make_machine() {
  mount -t tmpfs tmpfs /run
  mkdir /run/test
  for folder in /etc /opt /usr/local /var/lib /var/log /var/backups; do
    local layer=/run/test/layers$folder
    mkdir -p "$layer/upper" "$layer/work"
    mount -t overlay overlay -o "lowerdir=$folder,upperdir=$layer/upper,workdir=$layer/work" "$folder"
  done
  for folder in /var/lib/caddy /var/lib/mosquitto /etc/mosquitto/conf.d; do
    mount -t tmpfs -o "mode=755,$(stat -c uid=%u,gid=%g "$folder")" tmpfs "$folder"
  done
  ip link set lo up
  echo "127.0.0.1 localhost $domain" >/run/test/hosts
  mount --bind /run/test/hosts /etc/hosts

  unset "${!BIKEDISPATCH_@}" http_proxy https_proxy HTTP_PROXY HTTPS_PROXY ALL_PROXY all_proxy
  export HOME=/run/test/home
  mkdir "$HOME" /run/test/bin
  install "$here/systemctl" /run/test/bin/
  export PATH=/run/test/bin:/usr/local/sbin:/usr/local/bin:$PATH
}

# The packages are installed already.
apt-get() { dpkg -s "$2" >/dev/null; }

journalctl() { :; }

# The clone's files are replaced by those of the new commit.
git() {
  [ "$*" = pull ]
  source_tree=$new_tree
  cp -r "$source_tree/config" .
}

# The packages were built before the network was taken away.
dotnet() {
  if [ "$1" = pack ]; then
    mkdir -p artifacts/package
    cp "$source_tree"/artifacts/package/*.nupkg artifacts/package/
  else
    command dotnet "$@"
  fi
}
