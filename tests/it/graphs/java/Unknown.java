import static java.lang.Math.*;

import acme.Session;
import lombok.Getter;

class Unknown {
    @Getter String title;

    void generated() { getTitle().trim(); }

    void imported(Session s) { s.open().send(abs(-1.5)); }
}
