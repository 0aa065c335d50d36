<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:27.239708+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/network.net.xml"/>
        <route-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/routes-1.rou.xml"/>
        <additional-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/additional-1.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/regions.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/stop-lines.add.xml"/>
    </input>

    <output>
        <precision value="3"/>
        <queue-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/queues.xml"/>
        <queue-output.period value="4.800000000000001"/>
        <tripinfo-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/tripinfo.xml"/>
        <tripinfo-output.write-undeparted value="true"/>
        <collision-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/collisions.xml"/>
        <statistic-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/statistics.xml"/>
    </output>

    <time>
        <step-length value="0.4"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <extrapolate-departpos value="true"/>
        <collision.action value="warn"/>
        <intermodal-collision.action value="warn"/>
        <collision.check-junctions value="true"/>
        <collision.mingap-factor value="0"/>
        <tls.yellow.min-decel value="0"/>
        <emergencydecel.warning-threshold value="0.000001"/>
    </processing>

    <routing>
        <device.rerouting.adaptation-interval value="0"/>
    </routing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <emissions>
        <device.emissions.probability value="1"/>
    </emissions>

    <random_number>
        <seed value="1"/>
    </random_number>

    <gui_only>
        <gui-settings-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/view.xml"/>
    </gui_only>

</libsumoConfiguration>
-->

<SSMLog>
    <globalMeasures ego="west-centre.centre-east.3">
        <timeSpan values="13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800 17.200 17.600 18.000 18.400 18.800 19.200 19.600 20.000 20.400 20.800 21.200 21.600 22.000 22.400 22.800 23.200 23.600 24.000 24.400 24.800 25.200 25.600 26.000 26.400 26.800 27.200 27.600 28.000 28.400 28.800 29.200 29.600 30.000 30.400 30.800 31.200"/>
        <BRSpan values="0.000 0.735 0.735 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.122 0.122 0.000 0.000 0.702 0.702 0.000 0.000 0.834 0.834 0.000 0.000 0.000 0.000 0.504 0.504 0.000 0.000 1.965 1.965 0.000 0.000 0.239 0.239 0.000 0.000 0.555 0.555 0.000 0.000 0.121"/>
        <maxBR time="26.400" position="175.455,118.400" value="1.965"/>
        <SGAPSpan values="6.383 7.497 8.728 9.987 11.181 12.260 13.173 13.948 14.613 15.167 15.608 15.954 16.224 16.442 16.633 16.819 17.024 17.190 NA NA NA 17.691 17.749 17.814 18.007 18.204 18.285 18.254 18.127 17.983 17.890 17.727 17.359 17.032 17.019 17.103 17.035 16.946 17.004 17.052 16.878 16.832 NA NA NA NA"/>
        <minSGAP time="13.200" position="5.101,118.400" value="6.383" leader="west-centre.centre-east.2"/>
        <TGAPSpan values="0.567 0.684 0.818 0.923 1.018 1.075 1.115 1.154 1.182 1.199 1.207 1.216 1.219 1.229 1.237 1.255 1.275 1.264 NA NA NA 1.302 1.277 1.314 1.361 1.366 1.362 1.340 1.312 1.321 1.334 1.307 1.265 1.316 1.400 1.399 1.385 1.388 1.404 1.385 1.348 1.369 NA NA NA NA"/>
        <minTGAP time="13.200" position="5.101,118.400" value="0.567" leader="west-centre.centre-east.2"/>
    </globalMeasures>
</SSMLog>
