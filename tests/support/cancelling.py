"""Cancels a model's run from another thread."""

import threading
from contextlib import contextmanager


@contextmanager
def cancelling(model):
    """A cancel before the run has begun has no effect, so it is repeated until the block ends."""
    has_ended = threading.Event()

    def cancel():
        while not has_ended.wait(0.1):
            model.cancel()

    thread = threading.Thread(target=cancel)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()
