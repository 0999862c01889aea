import re
import signal
import socket
import subprocess
import sys

from tests.accounts.passwords import PASSWORD
from tests.site.serving import fairvalue, serving


def assert_refused(outcome, words):
    assert outcome.returncode == 2
    assert words in outcome.stderr
    assert "Traceback" not in outcome.stderr


def test_a_first_start_offers_a_set_up_link_keeps_the_folder_to_itself_and_stops_cleanly(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir(mode=0o755)
    with serving(folder) as server:
        assert server.page("/healthz") == "ok\n"
        assert "no administrator yet" in server.page("/")
        assert "Make the first administrator" in server.page(re.search(r"/set-up/\S+", server.printed)[0])
        assert {"secret-key", "fairvalue.sqlite3"} <= {path.name for path in folder.iterdir()}
        assert [path for path in (folder, *folder.iterdir()) if path.stat().st_mode & 0o077] == []
        assert_refused(fairvalue(folder, "serve", "--port", 0), "Another server is using")
        assert server.stop(signal.SIGINT) == (0, "Fairvalue has stopped.\n")


def test_a_folder_with_a_real_user_is_not_given_the_demo(tmp_path):
    folder = tmp_path / "data"
    account = ["--noinput", "--username=chief", "--email=chief@example.invalid"]
    made = fairvalue(folder, "manage", "createsuperuser", *account, DJANGO_SUPERUSER_PASSWORD=PASSWORD)
    assert (made.returncode, made.stderr) == (0, "")
    with serving(folder, "--demo") as server:
        assert "no demo was added" in server.printed
        assert "/set-up/" not in server.printed
        server.sign_in("chief", PASSWORD)
        assert server.page("/users/?csv=accounts").count("\n") == 2
    assert not (folder / "demo-accounts.json").exists()


def test_a_busy_or_impossible_port(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert_refused(fairvalue(tmp_path / "data", "serve", "--port", port), f"Port {port} is in use")
    assert_refused(fairvalue(tmp_path / "data", "serve", "--port", 70000), "from 0 to 65535")


def test_a_file_in_place_of_the_folder(tmp_path):
    (tmp_path / "data").touch()
    assert_refused(fairvalue(tmp_path / "data", "serve", "--port", 0), "It is a file")


def test_a_damaged_database(tmp_path):
    (tmp_path / "fairvalue.sqlite3").write_text("not a database " * 100)
    assert_refused(fairvalue(tmp_path, "serve", "--port", 0), "fairvalue.sqlite3 cannot be opened")


def test_the_options_load_neither_django_nor_celery():
    code = "import sys; from fairvalue_site.command import manage, serve; print({'django', 'celery'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
