"""What the compose file and the Dockerfile promise, as far as it can be read without a container engine."""

import re

import yaml

from tests.deployment.stack import ROOT, SERVICES

COMPOSE = (ROOT / "docker-compose.yml").read_text()


def test_only_the_web_port_is_published():
    assert set(SERVICES) == {"migrate", "web", "worker", "scheduler", "postgres", "redis"}
    assert [name for name, service in SERVICES.items() if {"ports", "network_mode"} & set(service)] == ["web"]


def test_no_secret_has_a_default():
    uses = re.findall(r"\$\{(\w*(?:PASSWORD|SECRET)\w*)(..)", COMPOSE)
    assert set(uses) == {("SECRET_KEY", ":?"), ("POSTGRES_PASSWORD", ":?"), ("REDIS_PASSWORD", ":?")}
    example = re.findall(r"^(\w+)=(.*)", (ROOT / ".env.example").read_text(), re.MULTILINE)
    assert dict(example) == dict.fromkeys(re.findall(r"\$\{(\w+):\?", COMPOSE), "")
    assert "--requirepass" in SERVICES["redis"]["command"]


def test_data_is_in_named_volumes_and_workers_share_none():
    mounted = {name: service["volumes"] for name, service in SERVICES.items() if "volumes" in service}
    assert mounted == {"postgres": ["database:/var/lib/postgresql/data"], "redis": ["broker:/data"]}
    assert set(yaml.safe_load(COMPOSE)["volumes"]) == {"database", "broker"}
    assert "container_name" not in SERVICES["worker"], "a named container cannot be scaled"


def test_what_stays_up_is_checked_and_restarted_and_waits_for_the_migration():
    for name in SERVICES.keys() - {"migrate"}:
        assert SERVICES[name]["healthcheck"]["test"], name
        assert SERVICES[name]["restart"] == "unless-stopped"
    assert SERVICES["migrate"]["depends_on"] == {"postgres": {"condition": "service_healthy"}}
    for name in ("web", "worker", "scheduler"):
        assert SERVICES[name]["depends_on"]["migrate"] == {"condition": "service_completed_successfully"}


def test_the_image_is_not_root_and_is_built_from_the_pins_and_no_secret():
    dockerfile = (ROOT / "Dockerfile").read_text()
    assert re.findall(r"^USER (.*)", dockerfile, re.MULTILINE) == ["10001"]
    assert "--constraint /source/scripts/constraints.txt" in dockerfile
    rules = (ROOT / ".dockerignore").read_text().splitlines()
    let_in = [rule[1:] for rule in rules if rule.startswith("!")]
    assert "*" in rules
    assert not {".env", "data"} & set(let_in)
    assert all((ROOT / path).exists() for path in let_in)
