package app;

import depot.*;
import java.util.*;

class Client {
    void finish(Manifest manifest, String carrier) {
        manifest.addLine("carrier " + carrier);
        manifest.seal();
    }
}
