package app;

import java.math.*;
import shop.*;

class Client {
    BigDecimal price(double d) {
        return new BigDecimal(d);
    }
}
