package app;

import depot.*;
import java.util.*;

class Client {
    void step(Conveyor belt, int parcels) {
        int steps = parcels * 2;
        belt.advance(steps);
    }
}
