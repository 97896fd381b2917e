package app;

import corp.agent.*;
import java.util.*;

class Client {
    List<Agent> scaleOut(String pool, int n) {
        List<Agent> agents = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            Agent a = Agent.launch(pool + "-" + i);
            a.tag(pool);
            a.start();
            agents.add(a);
        }
        return agents;
    }
}
