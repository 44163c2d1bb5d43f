"""A loopback address in front of a server, standing in for the name that a failover moves and the network between."""

import socket
from contextlib import suppress
from threading import Thread


class Relay:
    """New connections go to the port `target`. Use it in a `with` block."""

    def __init__(self, target):
        self.target = target
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._ends = []
        self._silent = set()

    def __enter__(self):
        Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        for end in [self._listener, *self._ends]:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def forget_connections(self):
        """As a firewall does: those open stay open, and carry nothing more."""
        self._silent.update(self._ends)

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self._listener.accept()[0]
                far = socket.create_connection(("127.0.0.1", self.target))
                self._ends += [near, far]
                for direction in ((near, far), (far, near)):
                    Thread(target=self._carry, args=direction, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while (data := source.recv(65536)) and source not in self._silent:
                sink.sendall(data)
            if source not in self._silent:
                sink.shutdown(socket.SHUT_RDWR)
