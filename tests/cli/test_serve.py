import socket

import pytest

from sgica.cli import main


def exit_message(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    assert stopped.value.code == 2
    return capsys.readouterr().err


def test_a_bad_port_is_refused(capsys):
    assert "from 1 to 65535, not '70000'" in exit_message(capsys, "--port", "70000")


def test_a_taken_port_is_refused(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"cannot listen on 127.0.0.1:{port}" in exit_message(capsys, "--port", port)
