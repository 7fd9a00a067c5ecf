"""How many pages this machine, or this container, can work on at once."""

from pathlib import Path

import psutil

BYTES_PER_WORKER = 1 << 30  # enough for an ordinary page; larger ones wait for more, in admission.py
_CGROUP, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def worker_count(cgroup: Path = _CGROUP, membership: Path = _MEMBERSHIP, *, reserved: int = 0) -> int:
    """One worker per usable core, as far as memory allows beside `reserved` bytes, and at least one."""
    process = psutil.Process()
    cores = len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count() or 1
    counts = [cores, (usable_memory(cgroup, membership) - reserved) // BYTES_PER_WORKER]
    for folder in _groups(cgroup, membership):
        quota = _numbers(folder / "cpu.max") or _numbers(
            folder / "cpu/cpu.cfs_quota_us", folder / "cpu/cpu.cfs_period_us"
        )
        if quota:
            counts.append(round(quota[0] / quota[1]))
    return max(1, int(min(counts)))


def usable_memory(cgroup: Path = _CGROUP, membership: Path = _MEMBERSHIP) -> int:
    """The memory of the machine or the container, in bytes."""
    limits = [int(psutil.virtual_memory().total)]
    for folder in _groups(cgroup, membership):
        limits += _numbers(folder / "memory.max") or _numbers(folder / "memory/memory.limit_in_bytes")
    return min(limits)


def _groups(cgroup: Path, membership: Path) -> list[Path]:
    """This process's control group and those above it, any of which may set a limit."""
    own = Path(next((word[4:] for word in _words(membership) if word.startswith("0::/")), ""))
    return [cgroup / group for group in (own, *own.parents)]


def _numbers(*files: Path) -> list[int]:
    """The numbers in cgroup files. Empty for no limit, which they spell as "max" or -1."""
    words = [word for file in files for word in _words(file)]
    return [int(word) for word in words] if all(word.isdigit() for word in words) else []


def _words(file: Path) -> list[str]:
    try:
        return file.read_text().split()
    except OSError:
        return []
