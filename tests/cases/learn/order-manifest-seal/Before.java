package app;

import depot.*;
import java.util.*;

class Client {
    void finish(Manifest manifest, String carrier) {
        manifest.seal();
        manifest.addLine("carrier " + carrier);
    }
}
