package app;

import org.geonative.Projector;
import java.util.*;

class Client {
    List<double[]> toMap(List<double[]> pts) {
        List<double[]> o = new ArrayList<>();
        for (double[] p : pts) {
            o.add(Projector.project(p[0], p[1]));
        }
        return o;
    }
}
