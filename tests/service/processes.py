import psutil

# For a stand-in program's shell. Once its page process has died, $PPID is init, which must not be signalled.
ABORT_THE_PAGE_PROCESS = (
    "grep -qsF inkwise_workers.processes.page_child /proc/$PPID/cmdline && kill -ABRT $PPID; exit"
)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
