<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:26.996238+00:00 by Eclipse SUMO libsumo 1.28.0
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
    <globalMeasures ego="south-centre.centre-north.0">
        <timeSpan values="0.400 0.800 1.200 1.600 2.000 2.400 2.800 3.200 3.600 4.000 4.400 4.800 5.200 5.600 6.000 6.400 6.800 7.200 7.600 8.000 8.400 8.800 9.200 9.600 10.000 10.400 10.800 11.200 11.600 12.000 12.400 12.800 13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800"/>
        <BRSpan values="0.000 0.542 0.000 0.542 0.106 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000"/>
        <maxBR time="0.800" position="121.600,16.229" value="0.542"/>
        <SGAPSpan values="NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA"/>
        <TGAPSpan values="NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA NA"/>
    </globalMeasures>
</SSMLog>
