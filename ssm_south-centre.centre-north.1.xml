<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:27.042023+00:00 by Eclipse SUMO libsumo 1.28.0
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
    <globalMeasures ego="south-centre.centre-north.1">
        <timeSpan values="1.200 1.600 2.000 2.400 2.800 3.200 3.600 4.000 4.400 4.800 5.200 5.600 6.000 6.400 6.800 7.200 7.600 8.000 8.400 8.800 9.200 9.600 10.000 10.400 10.800 11.200 11.600 12.000 12.400 12.800 13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800 17.200 17.600 18.000 18.400 18.800 19.200 19.600"/>
        <BRSpan values="0.000 0.880 0.880 0.000 0.000 0.064 0.064 0.215 0.215 0.128 0.128 0.000 0.000 0.225 0.225 0.472 0.472 0.000 0.000 0.000 0.000 0.345 0.345 0.147 0.147 0.000 0.000 0.395 0.395 0.038 0.038 0.000 0.000 0.677 0.677 0.000 0.000 0.160 0.160 0.000 0.000 1.194 1.194 0.000 0.000 0.000 0.000"/>
        <maxBR time="17.600" position="121.600,210.994" value="1.194"/>
        <SGAPSpan values="11.727 12.243 12.847 13.471 14.016 14.528 15.054 15.602 16.184 16.793 17.424 18.005 18.468 18.891 19.350 19.864 20.454 NA NA NA NA 23.147 23.710 24.312 24.937 25.562 26.164 26.785 27.470 28.189 28.914 29.541 29.967 30.347 30.835 31.328 31.722 32.081 32.465 32.848 NA NA NA NA NA NA NA"/>
        <minSGAP time="1.200" position="121.600,5.101" value="11.727" leader="south-centre.centre-north.0"/>
        <TGAPSpan values="0.910 0.977 1.054 1.087 1.111 1.154 1.198 1.250 1.306 1.361 1.418 1.431 1.434 1.477 1.524 1.588 1.660 NA NA NA NA 1.844 1.910 1.968 2.028 2.069 2.107 2.185 2.270 2.333 2.396 2.350 2.292 2.370 2.460 2.451 2.435 2.475 2.517 2.533 NA NA NA NA NA NA NA"/>
        <minTGAP time="1.200" position="121.600,5.101" value="0.910" leader="south-centre.centre-north.0"/>
    </globalMeasures>
</SSMLog>
