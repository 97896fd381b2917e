package app;

import shop.*;

class Uses {
    void badThroughLocal(Html h, Form f) {
        String city = f.field("city");
        h.append(city);
    }

    void okEscaped(Html h, Form f) {
        String city = Html.escape(f.field("city"));
        h.append(city);
    }

    void okMarkup(Html h) {
        h.append("<br>");
    }
}
