package app;

import corp.agent.*;
import java.util.*;

class Uses {
    private Agent watchdog;

    void badChain() {
        Agent.launch("cleanup").start();
    }

    void badField() {
        watchdog = Agent.launch("watchdog");
        watchdog.tag("system");
        watchdog.start();
    }

    Agent badInBranch(String name, boolean now) {
        var helper = Agent.launch(name);
        if (now) {
            System.out.println("starting " + name);
            helper.start();
        }
        return helper;
    }

    void badStream(List<String> names) {
        names.stream().map(Agent::launch).forEach(Agent::start);
    }

    void okConstructed(String name) {
        Agent helper = new Agent(name);
        helper.tag("manual");
        helper.start();
    }

    void okPrepared(List<String> names) {
        names.stream().map(Agent::prepare).forEach(Agent::start);
    }

    void okLaunchOnly() {
        watchdog = Agent.launch("watchdog");
        watchdog.tag("system");
    }

    void okStartsTheOther() {
        Agent leader = Agent.launch("leader");
        Agent follower = Agent.prepare("follower");
        leader.tag("a");
        follower.start();
    }

    Agent okEitherWay(String name, String tag) {
        Agent helper;
        if (tag == null) {
            helper = Agent.launch(name);
        } else {
            helper = Agent.prepare(name);
            helper.tag(tag);
            helper.start();
        }
        return helper;
    }

    void okGivenByCaller(Agent idle) {
        idle.start();
    }
}
