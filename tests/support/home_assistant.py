"""A stand-in for Home Assistant's MQTT integration, written from its documentation.

It is stricter than the real one: it rejects every key that it does not know.
"""

import json
import re

from support.harness import eventually
from support.mqtt import Client


def is_topic(value):
    return isinstance(value, str) and re.fullmatch(r"[^+#\0]+", value)


def is_text(value):
    return isinstance(value, str) and value


def is_number(value):
    return type(value) in (int, float)


def is_list_of(is_item):
    return lambda value: isinstance(value, list) and value and all(map(is_item, value))


def has_keys(required, optional={}):
    def check(value):
        assert required.keys() <= value.keys() <= {*required, *optional}, value
        for key, item in value.items():
            assert {**required, **optional}[key](item), (key, item)
        return True
    return check


COMMANDS, STATES = {"command_topic": is_topic}, {"state_topic": is_topic}
# For each platform, its required keys and the optional ones that this stand-in implements.
PLATFORMS = {
    "light": ({**COMMANDS, "schema": lambda value: value == "json"},
              {**STATES, "brightness": lambda value: type(value) is bool,
               "brightness_scale": lambda value: type(value) is int and value >= 1}),
    "text": (COMMANDS, {**STATES, "max": lambda value: type(value) is int and value <= 255,
                        "value_template": lambda value: value == "{{ value[:255] }}"}),
    "notify": (COMMANDS, {}),
    "number": (COMMANDS, {**STATES, "min": is_number, "max": is_number,
                          "step": lambda value: is_number(value) and value >= 0.001}),
    "select": ({**COMMANDS, "options": is_list_of(is_text)}, STATES),
    "switch": (COMMANDS, STATES),
    "event": ({**STATES, "event_types": is_list_of(is_text)},
              {"device_class": lambda value: value in ("button", "doorbell", "motion")}),
    "binary_sensor": (STATES, {}),
}


def is_component(component):
    required, optional = PLATFORMS[component["platform"]]
    return len(component) == 1 or (
        has_keys({**required, "platform": is_text, "unique_id": is_text},
                 {**optional, "name": lambda value: value is None or is_text(value)})(component)
        and (component["platform"] != "number"
             or component.get("min", 1) < component.get("max", 100)))


def has_no_duplicates(pairs):
    assert len(dict(pairs)) == len(pairs), pairs
    return dict(pairs)


def parse_discovery(payload):
    message = json.loads(payload, object_pairs_hook=has_no_duplicates)
    has_keys({"device": has_keys({"identifiers": is_list_of(is_text), "name": is_text},
                                 {"model": is_text, "manufacturer": is_text}),
              "origin": has_keys({"name": is_text}, {"sw_version": is_text}),
              "components": lambda value: all(map(is_component, value.values()))},
             {"availability": is_list_of(has_keys({"topic": is_topic})),
              "availability_mode": lambda value: value in ("all", "any", "latest")})(message)
    return message


class Entity:
    """It knows only what its discovery message says."""

    def __init__(self, client, device, config):
        self.client, self.device, self.config = client, device, config
        self.platform = config["platform"]

    def is_available(self):
        assert self.device["availability_mode"] == "all"
        return all(self.client.last(each["topic"]) == "online"
                   for each in self.device["availability"])

    def state(self):
        """None means unknown."""
        payload, config = self.client.last(self.config["state_topic"]), self.config
        if payload is None or self.platform in ("number", "select") and payload.lower() == "none":
            return None
        if self.platform == "light":
            state = json.loads(payload)
            assert 1 <= state["brightness"] <= config["brightness_scale"]
            return {"ON": True, "OFF": False}[state["state"]], state["brightness"]
        if self.platform == "number":
            assert config["min"] <= float(payload) <= config["max"]
            return float(payload)
        if self.platform == "text":
            return payload[:255] if "value_template" in config else payload
        assert payload in config.get("options", ["ON", "OFF"])
        return payload if self.platform == "select" else payload == "ON"

    def expect(self, state):
        eventually(lambda: self.state() == state)

    def events(self):
        events = [json.loads(each) for each in self.client.payloads(self.config["state_topic"])]
        assert {event["event_type"] for event in events} <= set(self.config["event_types"])
        return [" ".join(map(str, event.values())) for event in events]

    def set(self, state):
        if self.platform == "light":
            is_on, brightness = state
            state = json.dumps({"state": "ON", "brightness": brightness} if is_on
                               else {"state": "OFF"})
        elif self.platform == "switch":
            state = "ON" if state else "OFF"
        elif self.platform == "select":
            assert state in self.config["options"]
        self.client.publish(self.config["command_topic"], str(state))


class HomeAssistant(Client):
    def __init__(self, broker, prefix="homeassistant"):
        self.prefix = prefix
        super().__init__(broker)

    def devices(self):
        """The entities of each device by their platform and name. Only a removal deletes one."""
        devices = {}
        for topic, payload, _ in list(self.messages):
            if not (topic.startswith(f"{self.prefix}/device/") and topic.endswith("/config")):
                continue
            identity = re.fullmatch(rf"{self.prefix}/device/([\w-]+)/config", topic, re.A)[1]
            if not payload:
                devices.pop(identity, None)
                continue
            message, entities = parse_discovery(payload), devices.setdefault(identity, {})
            for key, config in message["components"].items():
                if len(config) == 1:
                    assert entities.pop(key).platform == config["platform"]
                else:
                    assert key not in entities or entities[key].platform == config["platform"]
                    entities[key] = Entity(self, message, config)
        unique_ids = [entity.config["unique_id"] for entities in devices.values()
                      for entity in entities.values()]
        assert len(set(unique_ids)) == len(unique_ids)
        return {[*entities.values()][0].device["device"]["name"]: {
            f"{entity.platform}.{entity.config['name']}": entity for entity in entities.values()}
            for entities in devices.values()}

    def __getitem__(self, name):
        return eventually(lambda: self.devices().get("den front", {}).get(name))
