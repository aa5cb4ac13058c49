#!/bin/busybox sh
# The first process of QemuGuest's machine. It runs /mnt/job.sh among the host's files.
/bin/busybox --install -s /bin
mkdir -p /proc /sys /host
mount -t proc proc /proc
while read -r module parameters; do insmod "$module" $parameters; done < /modules/order
mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 host /host
mount -t 9p -o trans=virtio,msize=512000 shared /host/mnt
mount -t proc proc /host/proc
mount -t sysfs sys /host/sys
mount -t devtmpfs dev /host/dev
mkdir -p /host/dev/shm
mount -t tmpfs shm /host/dev/shm
chroot /host /bin/sh /mnt/job.sh
sync
poweroff -f
