package app;

import corp.agent.*;
import java.util.*;

class Client {
    List<Agent> scaleOut(String pool, int size) {
        List<Agent> agents = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            String name = String.format("%s-%d", pool, i);
            Agent agent = Agent.launch(name);
            agent.tag(pool);
            agents.add(agent);
        }
        System.out.println(pool + " has " + agents.size() + " agents");
        return agents;
    }
}
